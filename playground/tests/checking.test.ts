/** The rules by which a student's trace table is checked. These need no browser. */

import assert from "node:assert/strict";
import { test } from "node:test";
import { checkColumn } from "../src/trace/check.ts";

/** Each column is written with `|` between its cells. */
function verdict(heading: string, expected: string, answers: string, isExact = false): string {
  const rows = expected.split("|").map((cell) => [cell]);
  const counters: [string, number][] = [
    ["I", 1],
    ["Down", -2],
  ];
  const sheet = { header: [heading], rows, counters, givenRows: 0, csv: "", notes: [], end: "finished" as const };
  return Object.values(checkColumn(sheet, 0, answers.split("|"), isExact)).join(" ");
}

test("only the order of a column's values counts", () => {
  assert.equal(verdict("Sum", "0||1|3", "|0|1|||3"), "right");
  assert.equal(verdict("Sum", "0|1|3", "0|3|1"), "wrong 1");
  assert.equal(verdict("Sum", "0|1|3", "0|1"), "short");
  assert.equal(verdict("Sum", "0|1|3", "0|1|3||6"), "extra 4");
  assert.equal(verdict("Sum", "0", ""), "short");
  assert.equal(verdict("Sum", "", "0"), "extra 0");
});

test("a variable's value may be written again or not, but an output, a test or a call may not", () => {
  assert.equal(verdict("Best", "4|4|4|9", "4|9"), "right");
  assert.equal(verdict("Best", "4|9", "4|4|9|9"), "right");
  assert.equal(verdict("Best", "4|9|4", "4|9"), "short");
  assert.equal(verdict("OUTPUT", "hi|hi", "hi"), "short");
  assert.equal(verdict("OUTPUT", "hi", "hi|hi"), "extra 1");
  assert.equal(verdict("Low <= High", "TRUE|TRUE|FALSE", "TRUE|FALSE"), "wrong 1");
  assert.equal(verdict("Result", "1|1|2", "1|2", true), "wrong 1");
});

test("a loop's counter, and nothing else, may go one step past its end", () => {
  assert.equal(verdict("I", "1|1|2|1|2|3", "1|2|1|2|3|1|2|3|4"), "right");
  assert.equal(verdict("Sort.Down", "5|3", "5|3|1"), "right");
  assert.equal(verdict("I", "1|2", "1|2|3|4"), "extra 3");
  assert.equal(verdict("Count", "1|2", "1|2|3"), "extra 2");
});

test("a value may be spelt in any fair way", () => {
  const fair = [
    ['"two words"', "two  words"],
    ["'a'", '"a"'],
    ['"a"', "“a”"],
    ['""', "''"],
    ["TRUE", "true"],
    ["-3", "–3.0"],
    ["0.5", ".50"],
    ["0.666666666666667", "0.67"],
    ["Add(1, 2)", "Add(1,2)"],
  ];
  const unfair = [
    ['"a"', "A"],
    ['"007"', "7"],
    ["0.666666666666667", "0.7"],
    ["0.666666666666667", "0.66"],
    ["2", "2.004"],
    ["9007199254740993", "9007199254740992"],
  ];
  for (const [expected = "", answer = ""] of fair) assert.equal(verdict("X", expected, answer), "right", answer);
  for (const [expected = "", answer = ""] of unfair) assert.equal(verdict("X", expected, answer), "wrong 0", answer);
});
