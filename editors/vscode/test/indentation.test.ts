import assert from "node:assert/strict";
import { test } from "node:test";

import { CIE, DIALECTS } from "../src/language/dialects";
import { programs } from "./programs";

const marginOf = (line: string) => line.search(/\S/);

for (const dialect of DIALECTS) {
  test(`${dialect.name}: the rules open and close blocks where the examples do`, () => {
    for (const [name, text] of programs(dialect, "examples")) {
      const lines = text.split("\n").filter((line) => line.trim() !== "");
      lines.slice(1).forEach((line, at) => {
        const above = lines[at] ?? "";
        const step = Math.sign(marginOf(line) - marginOf(above));
        const [opens, closes] = [dialect.opens.test(above), dialect.closes?.test(line) ?? step < 0];
        // Brackets indent what runs on inside them.
        if (/[,([]$/.test(above) || /^\s*[)\]]/.test(line)) return;
        assert.equal(Number(opens) - Number(closes), step, `${name}:\n${above}\n${line}`);
      });
    }
  });
}

test("Enter keeps the margin after a line that only looks like an opener", () => {
  const lines = [
    "// Two cases:",
    "   // and THEN",
    "TYPE Band = (Low, High)",
    "FORM ← 1",
    "Class ← 2",
    "ENDWHILE",
    "IF A THEN B ← 1",
    "WHILE A DO B ← 1 ENDWHILE",
  ];
  assert.deepEqual(
    lines.filter((line) => CIE.opens.test(line)),
    [],
  );
});

test("a name does not outdent while it is being typed", () => {
  for (const line of ["NextItem ← 1", "Next ← 2", "Ending ← 3", "UntilNow ← 4"]) {
    for (let end = 1; end <= line.length; end++) assert(!CIE.closes?.test(line.slice(0, end)), line);
  }
});
