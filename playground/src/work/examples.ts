/** The repository's examples, without the comments that say what they must print. */

import type { Program } from "../engine/types.ts";
import { capitalised } from "../ui/wording.ts";

export interface Example {
  id: string;
  /** Its opening comment. */
  summary: string;
  /** Input that suits it. */
  inputs: string[];
  program: Program;
}

const EXPECTATION = /^(?:\/\/|##) (input|output|write|log|warning|error|failure|limit|flags|args|file \S+): ?(.*)$/;

const sources = import.meta.glob<string>(["../../../examples/*/*.{avp,kpcn,arrow,colon,cie}", "!**/marking/*"], {
  query: "?raw",
  import: "default",
  eager: true,
});

/** The order in which a course meets them. The others follow. */
const EASIEST_FIRST = ["pass-mark", "hello", "validation", "squares", "linear-search", "bubble-sort", "text-file"];

export function withoutExpectations(source: string): string {
  const lines = source.split(/\r?\n/).filter((line) => !EXPECTATION.test(line));
  return `${lines.join("\n").trimEnd()}\n`;
}

function read([path, source]: [string, string]): Example {
  const [, stem = "", dialect = ""] = /([^/]+)\.(\w+)$/.exec(path) ?? [];
  const text = withoutExpectations(source);
  const name = capitalised(stem.replaceAll("-", " "));
  const expectations = source.split(/\r?\n/).map((line) => EXPECTATION.exec(line));
  return {
    id: `example:${dialect}/${stem}`,
    summary: /^(?:\/\/|##) (.*)/.exec(text)?.[1] ?? "",
    inputs: expectations.flatMap((it) => (it?.[1] === "input" ? [it[2] ?? ""] : [])),
    program: { name, dialect, text, files: new Map() },
  };
}

function rank({ id }: Example): number {
  const at = EASIEST_FIRST.findIndex((stem) => id.endsWith(`/${stem}`));
  return at < 0 ? EASIEST_FIRST.length : at;
}

export const EXAMPLES = Object.entries(sources)
  .map(read)
  .sort((a, b) => rank(a) - rank(b));
