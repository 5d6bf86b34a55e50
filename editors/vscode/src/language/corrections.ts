// The changes that follow a key at once, and that a language configuration cannot describe.

import type { Dialect } from "./dialects";

/** Replaces part of the line that is being typed. */
export interface Correction {
  start: number;
  end: number;
  text: string;
}

const TARGET = String.raw`[\p{L}_][\p{L}\p{N}_]*(\.[\p{L}\p{N}_]+|\^|\s*\[\])*`;
/** A line and its number, or what a statement may follow on one line. */
const STATEMENT_START = String.raw`(^\s*(\d+\s)?|:|\b(THEN|ELSE|OTHERWISE|DO|REPEAT|step)\s)`;
const ASSIGNMENT = new RegExp(String.raw`${STATEMENT_START}\s*((FOR|CONSTANT|type)\s+)?(?<target>${TARGET})\s*$`, "iu");

/** `above` is the text of the lines above, and `typed` is the line up to the cursor. */
export function correction(dialect: Dialect, above: () => string, typed: string): Correction | undefined {
  return arrow(dialect, above, typed) ?? elseMargin(dialect, above, typed);
}

function arrow(dialect: Dialect, above: () => string, typed: string): Correction | undefined {
  // Cambridge also has `<--`, whose second dash would be left as a minus sign.
  const found = (dialect.name === "cie" ? /<-$|←-+(?= $)/ : /<-$/).exec(typed);
  if (!found || !dialect.hasArrow) return undefined;
  const code = codeOf(dialect, above() + typed.slice(0, found.index));
  const target = ASSIGNMENT.exec(code)?.groups?.target;
  if (target === undefined || dialect.keywords.includes(target)) return undefined;
  return { start: found.index, end: found.index + found[0].length, text: "←" };
}

/**
 * The last statement of a text, with `"` for each string and comment and with nothing in its brackets.
 * It is empty if the text ends inside a bracket, or in a line that carries on a condition.
 */
function codeOf({ comments, blockComment, quotes }: Dialect, text: string): string {
  const strings = quotes.map(
    ({ open, close, escapes }) => `(${open.source})(${escapes ? "\\\\.|" : ""}.)*?(${close.source}|$)`,
  );
  const block = blockComment ? [String.raw`/\*[^]*?(\*/|(?![^]))`] : [];
  const prose = new RegExp([...block, comments.source, ...strings].join("|"), "gm");
  const lines = text.replace(prose, '"').split("\n");
  const [previous = "", last = ""] = [lines.at(-2), lines.at(-1)];
  if (/(\b(AND|OR|NOT)|[,([])\s*$/i.test(previous)) return "";
  let [code, depth] = ["", 0];
  for (const character of last) {
    if (")]".includes(character)) depth--;
    if (depth === 0) code += character;
    if ("([".includes(character)) depth++;
  }
  return depth === 0 ? code : "";
}

/** Where indentation ends a block, an `else` that is still in the body of an `if` moves out to it. */
function elseMargin(dialect: Dialect, above: () => string, typed: string): Correction | undefined {
  if (dialect.closes || !/^\s*else(\s+if\b.*)?\s*:$/i.test(typed)) return undefined;
  const end = typed.search(/\S/);
  let limit = end + 1;
  for (const line of above().split("\n").reverse()) {
    const margin = line.search(/\S/);
    if (margin < 0 || margin >= limit || line.startsWith(dialect.lineComment, margin)) continue;
    if (/^\s*(else\s+)?if\b/i.test(line)) {
      return margin < end ? { start: 0, end, text: line.slice(0, margin) } : undefined;
    }
    limit = margin;
  }
  return undefined;
}
