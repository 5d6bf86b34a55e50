/** Stepping, the variables, marks and the trace table. */

import assert from "node:assert/strict";
import { becomes, linkTo, scenario } from "./site.ts";

const DOUBLING = `FUNCTION Twice(N : INTEGER) RETURNS INTEGER
   RETURN N * 2
ENDFUNCTION
DECLARE Row : ARRAY[1:3] OF INTEGER
Row[1] ← 5
Row[2] ← Twice(Row[1])
Row[3] ← Twice(Row[2])
OUTPUT Row[3]`;

scenario(
  "steps go into, out of, over and back, and light what changed",
  async (tab) => {
    await tab.visit(linkTo("cie", DOUBLING));
    await tab.breakAt(6);
    await tab.press("debug", /line 6$/);
    await tab.lists(".changed .box", ["5"]);
    await tab.press("into", /line 2$/);
    await tab.lists(".frame h3", ["Twiceline 2", "Main programline 6"]);
    await tab.lists(".frame:first-of-type .variable", ["N5"]);
    await tab.press("out", /line 7$/);
    await tab.lists(".changed .box", ["10"]);
    await tab.press("over", /line 8$/);
    await tab.lists(".box", ["5", "10", "20"]);
    await tab.press("into", "Finished");
    await tab.prints("20\n");
    await tab.press("back", /line 8$/);
    await tab.prints("");
    await tab.press("back", /line 2$/);
    await tab.lists(".frame:first-of-type .variable", ["N10"]);
  },
  { firefox: true },
);

scenario("stepping back keeps random numbers, input and files, and asks again for undone input", async (tab) => {
  const text = `DECLARE A, B : INTEGER
INPUT A
OPENFILE "f" FOR APPEND
WRITEFILE "f", "once"
CLOSEFILE "f"
OUTPUT RAND(1000000)
INPUT B
OUTPUT A + B`;
  await tab.visit(linkTo("cie", text));
  await tab.press("debug", /^Step 1,/);
  await tab.click("#continue");
  await tab.answer("1");
  await tab.answer("2");
  await tab.shows("#status", "Finished");
  const [random = ""] = await tab.texts("#output .output");
  await tab.press("back", /line 8$/);
  await tab.press("back", /line 7$/);
  await tab.click("#continue");
  await tab.answer("40");
  await tab.prints(`${random}41\n`);
  await tab.click("#files-tab");
  assert.equal(await tab.value("#file-text"), "once\n");
});

scenario("an endless loop can be paused, and an edit ends the debugging", async (tab) => {
  await tab.visit(linkTo("cie", "DECLARE N : INTEGER\nN ← 0\nWHILE TRUE\n   N ← N + 1\nENDWHILE"));
  await tab.press("debug", /^Step 1,/);
  await tab.press("continue", "Running…");
  await tab.press("pause", /^Step \d{3,}, before line [34]$/);
  await tab.press("continue", "Running…");
  await tab.replaceText("OUTPUT 1");
  await tab.shows("#status", "Stopped");
  await tab.lists("#debugger-bar", []);
});

scenario("a step or an error in an imported file names that file", async (tab) => {
  const text = '@import "tools.arrow" to tools\nprint(2)';
  await tab.visit(linkTo("arrow", text, { "tools.arrow": "\n\nprint(1)" }));
  await tab.press("debug", "Step 1, before line 3 of tools.arrow");
  await tab.visit(linkTo("arrow", text, { "tools.arrow": "\n\nprint(lost)" }));
  await tab.click("#python-tab");
  await tab.shows("#python-note", /Line 3 of tools\.arrow /);
});

scenario("a table of two dimensions is drawn in rows", async (tab) => {
  await tab.visit(linkTo("cie", "DECLARE G : ARRAY[1:2, 1:3] OF INTEGER\nG[2, 1] ← 7\nOUTPUT 0"));
  await tab.breakAt(3);
  await tab.press("debug", /line 3$/);
  await tab.lists(".row > small", ["1", "2"]);
  await tab.lists(".row:nth-child(2) .cell.changed:first-child .box", ["7"]);
  await tab.lists(".changed .box", ["7"]);
});

scenario("marks light the table's cells, in colours that are only colours", async (tab) => {
  const text = `other = [0, 0, 0]
@init<table> piles = [7, 8, 9]
at = 1
@mark<at, outline, "teal"> print(1)
@mark<2, highlight, "url(x.png)"> print(2)
print(3)`;
  await tab.visit(linkTo("avp", text));
  await tab.breakAt(6);
  await tab.press("debug", /line 6$/);
  await tab.lists(".mark-outline", ["8"]);
  assert.equal(
    await tab.page.$eval(".mark-outline", (cell) => getComputedStyle(cell).outlineColor),
    "rgb(0, 128, 128)",
  );
  await tab.lists(".mark-highlight", ["9"]);
  assert.equal(await tab.attribute(".mark-highlight", "style"), "");
});

scenario("the trace table uses the run's input, can be narrowed, and grows with the steps", async (tab) => {
  const rows = () => tab.page.$$eval("#trace tr", (all) => all.map((row) => row.innerText.split("\t").join()));
  await tab.visit(linkTo("cie", "DECLARE A, B : INTEGER\nA ← 4\nINPUT B\nOUTPUT A * B"));
  await tab.click("#trace-tab");
  await tab.shows("#trace-note", /asks for input/);
  await tab.click("#run");
  await tab.answer("5");
  await tab.click("#trace-tab");
  await becomes(rows, ["Line,A,B,OUTPUT", "2,4,,", "3,,5,", "4,,,20"]);
  await tab.fill("#watch", "B");
  await becomes(rows, ["Line,B,OUTPUT", "3,5,", "4,,20"]);
  await tab.fill("#watch", "");
  await tab.breakAt(3);
  await tab.press("debug", /line 3$/);
  await becomes(rows, ["Line,A,OUTPUT", "2,4,"]);
});
