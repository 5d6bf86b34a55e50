/** The dialects, as a visitor who has heard of only one of them needs them described. */

import { dialectNamed } from "../engine/dialects.ts";

const ABOUT: Record<string, { name: string; about: string; sample: string }> = {
  cie: { name: "Cambridge", about: "For IGCSE 0478, and AS & A Level 9618 and 9608", sample: "Total ← Total + 1" },
  avp: { name: "AVP", about: "From an algorithm visualiser, with end if and end for", sample: "fun twice(n):" },
  kpcn: { name: "KPCN", about: "Like Python, with keywords in capitals", sample: "VAR total = 0" },
  arrow: { name: "Arrow", about: "Declared types and indented blocks", sample: "def twice(n: int)" },
  colon: { name: "Colon", about: "Declared types and braces", sample: "int total :: 0" },
};

export function describeDialect(dialect: string): (typeof ABOUT)[string] {
  return ABOUT[dialect] ?? { name: dialectNamed(dialect).title, about: "", sample: "" };
}

export function nameOf(dialect: string): string {
  return describeDialect(dialect).name;
}
