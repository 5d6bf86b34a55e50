/** Checks a student's table as a mark scheme does: by the order of the values in each column, whatever their rows. */

import type { Sheet } from "./types.ts";

export type Verdict =
  | { kind: "right" }
  /** The column's values are right so far, and there should be more. */
  | { kind: "short" }
  /** The value in this row is the first that is wrong, or that comes after the last. */
  | { kind: "wrong" | "extra"; row: number };

/** `answers` are the column's cells from the top. `isExact` is for a table in which each entry is an event. */
export function checkColumn(sheet: Sheet, column: number, answers: string[], isExact: boolean): Verdict {
  const heading = sheet.header[column] ?? "";
  const expected = sheet.rows.flatMap((row) => row[column]?.trim() || []);
  // A variable's unchanged value may be written again or left out. Each test and each output must be written.
  const mayRepeat = !isExact && heading !== "OUTPUT" && !/[<>=≠≤≥(]|\b(?:and|or|not)\b/i.test(heading);
  const steps = sheet.counters.flatMap(([name, step]) => (name === heading.split(".").at(-1) ? [step] : []));
  const is = (answer: string, at: number) => isSame(answer, expected[at]);
  const isPastTheEnd = (answer: string, at: number) =>
    steps.some((step) => {
      const next = String(Number(expected[at - 1]) + step);
      return isSame(answer, next) && !isSame(next, expected[at]);
    });
  /** Where the student may be, after leaving out any values that repeat the last. */
  const onwards = (at: number): number[] =>
    mayRepeat && at > 0 && at < expected.length && expected[at] === expected[at - 1] ? [at, ...onwards(at + 1)] : [at];

  // Each is a number of expected values that the answers so far can stand for.
  let places = [0];
  for (const [row, answer] of answers.entries()) {
    if (answer.trim() === "") continue;
    const next = places.flatMap((at) => [
      ...(is(answer, at) ? onwards(at + 1) : []),
      ...(mayRepeat && (is(answer, at - 1) || isPastTheEnd(answer, at)) ? [at] : []),
    ]);
    if (next.length === 0) return { kind: places.includes(expected.length) ? "extra" : "wrong", row };
    places = [...new Set(next)];
  }
  return { kind: places.includes(expected.length) ? "right" : "short" };
}

/** Quotes, spacing, the case of a Boolean and the spelling of a number do not count. A real may be rounded to two places or more. */
function isSame(answer: string, expected: string | undefined): boolean {
  if (expected === undefined) return false;
  const [given, wanted] = [plain(answer), plain(expected)];
  if (/^(?:true|false)$/i.test(expected)) return given.toLowerCase() === wanted.toLowerCase();
  const isNumeral = (text: string) => /^[-+]?(?:\d{1,15}|\d{0,15}\.\d{1,20})$/.test(text);
  if (!isNumeral(expected) || !isNumeral(given)) return given === wanted;
  const places = given.split(".")[1]?.length ?? 0;
  return (
    Number(given) === Number(wanted) ||
    (places >= 2 && Number(wanted).toFixed(places) === Number(given).toFixed(places))
  );
}

function plain(text: string): string {
  const spaced = text.replace(/[–−](?=\s*\d)\s*/g, "-").replace(/[“”‘’']/g, '"');
  const unquoted = spaced.trim().replace(/^"([^]*)"$/, "$1");
  return unquoted
    .trim()
    .replace(/\s*([,()[\]])\s*/g, "$1")
    .replace(/\s+/g, " ");
}
