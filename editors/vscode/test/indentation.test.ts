import assert from "node:assert/strict";
import { test } from "node:test";

import { onEnterRules } from "../languages/slashes.json";

const indentsAfter = (line: string) => onEnterRules.some(({ beforeText }) => new RegExp(beforeText).test(line));

test("Enter indents after a line that opens a block", () => {
  const lines = ["IF Wet THEN", "   FOR Lap ← 1 TO 3", "PUBLIC PROCEDURE Ring()", "TYPE Seat", "  while n > 0:"];
  assert.deepEqual(lines.filter(indentsAfter), lines);
});

test("Enter keeps the margin after any other line", () => {
  const lines = ["// Two cases:", "   // and THEN", "TYPE Band = (Low, High)", "FORM ← 1", "ENDWHILE"];
  assert.deepEqual(lines.filter(indentsAfter), []);
});
