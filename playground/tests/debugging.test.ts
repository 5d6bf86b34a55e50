/** Moving through a debugged run. */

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

const FACTORIAL = `FUNCTION Fact(N : INTEGER) RETURNS INTEGER
   IF N = 0 THEN
      RETURN 1
   ENDIF
   RETURN N * Fact(N - 1)
ENDFUNCTION
OUTPUT Fact(5)`;

scenario(
  "steps go into, out of, over and back, and light what changed",
  async (tab) => {
    await tab.visit(linkTo("cie", DOUBLING));
    await tab.breakAt(6);
    await tab.press("debug", /line 6$/);
    await tab.lists(".box.written", ["5"]);
    await tab.press("into", /line 2$/);
    await tab.lists(".frame h3", ["Main program line 6", "Twice line 2"]);
    await tab.lists(".frame:last-child .variable", ["N5"]);
    await tab.press("out", "Step 4, returning from line 2");
    await tab.press("into", /line 7$/);
    await tab.lists(".box.written", ["10"]);
    await tab.press("over", /line 8$/);
    await tab.lists(".box", ["5", "10", "20"]);
    await tab.press("into", "Finished");
    await tab.prints("20\n");
    await tab.press("back", /line 8$/);
    await tab.prints("");
    await tab.press("back", /returning from line 2$/);
    await tab.lists(".frame:last-child .variable", ["N10", "return value20"]);
    await tab.isAccessible();
  },
  { firefox: true },
);

scenario(
  "recursion unwinds a call at a time, by keys that a Chromebook has",
  async (tab) => {
    await tab.visit(linkTo("cie", FACTORIAL));
    await tab.breakAt(3);
    await tab.press("debug", /line 3$/);
    await tab.hasInView(".frame:first-child");
    await tab.hasInView(".frame:nth-child(7)");
    for (const [returned, value] of [1, 1, 2, 6, 24, 120].entries()) {
      await tab.keys(returned % 2 === 0 ? "Alt+s" : "Alt+u");
      await tab.shows("#status", new RegExp(`^Step ${14 + returned}, returning`));
      await tab.lists(".result .box", [String(value)]);
      assert.equal((await tab.texts(".frame")).length, 7 - returned);
    }
    await tab.keys("Alt+b");
    await tab.lists(".result .box", ["24"]);
    await tab.keys("Alt+c");
    await tab.prints("120\n");
  },
  { firefox: true },
);

scenario("the slider covers the whole run, and Play stops at a breakpoint", async (tab) => {
  await tab.visit(linkTo("cie", FACTORIAL));
  await tab.press("debug", /^Step 1,/);
  await tab.shows("#progress", "1 / 20");
  await tab.page.focus("#slider");
  await tab.keys("End");
  await tab.prints("120\n");
  await tab.keys("ArrowLeft", "ArrowLeft", "ArrowLeft");
  await tab.lists(".result .box", ["6"]);
  await tab.prints("");
  await tab.keys("Home");
  await tab.shows("#status", /^Step 1,/);

  await tab.breakAt(3);
  await tab.page.select("#speed", "20");
  await tab.press("play", "Step 13, before line 3");
  await becomes(() => tab.attribute("#play", "aria-label"), "Play");
  await tab.shows("#progress", "13 / 20");
  await tab.press("play", "Finished");
});

scenario("stepping back keeps random numbers and input, until new input is asked for", async (tab) => {
  const text = "DECLARE A, B : INTEGER\nINPUT A\nOUTPUT RAND(1000000)\nINPUT B\nOUTPUT A + B";
  await tab.visit(linkTo("cie", text));
  await tab.press("debug", /^Step 1,/);
  await tab.shows("#progress", "1 / 1+");
  await tab.click("#continue");
  await tab.answer("1");
  await tab.answer("2");
  await tab.shows("#status", "Finished");
  const [random = ""] = await tab.texts("#output .output");
  await tab.press("back", /line 5$/);
  await tab.press("back", /line 4$/);
  await tab.press("continue", "Finished");
  await tab.prints(`${random}3\n`);

  await tab.press("back", /line 5$/);
  await tab.press("back", /line 4$/);
  await tab.click("#forget-input");
  await tab.shows("#progress", "3 / 3+");
  await tab.click("#continue");
  await tab.answer("40");
  await tab.prints(`${random}41\n`);
});

scenario("stepping back undoes what was done to files", async (tab) => {
  const write = (name: string) => `OPENFILE "${name}" FOR APPEND\nWRITEFILE "${name}", "more"\nCLOSEFILE "${name}"\n`;
  await tab.visit(linkTo("cie", write("old") + write("new"), { old: "first\n" }));
  await tab.press("debug", /^Step 1,/);
  await tab.click("#files-tab");
  await tab.press("continue", "Finished");
  await tab.shows("#files-tab .badge", "2");
  await tab.page.focus("#slider");
  await tab.keys("ArrowLeft", "ArrowLeft", "ArrowLeft");
  await tab.shows("#files-tab .badge", "1");
  await becomes(() => tab.value("#file-text"), "first\nmore\n");
  await tab.keys("Home");
  await becomes(() => tab.value("#file-text"), "first\n");
});

scenario("a statement that shares its line is marked", async (tab) => {
  await tab.visit(linkTo("arrow", 'if "😀" ≠ "": print(1)'));
  await tab.press("debug", /^Step 1,/);
  await tab.lists(".statement-next", []);
  await tab.press("into", /^Step 2,/);
  await tab.shows(".statement-next", "print(1)");
});

scenario("a breakpoint moves to a line where the run can stop", async (tab) => {
  await tab.visit(linkTo("cie", FACTORIAL));
  await tab.breakAt(4);
  await tab.press("debug", "Step 3, before line 5");
  await tab.lists(".breakpoint", ["5"]);
});

scenario(
  "on a phone, the variables come back after input",
  async (tab) => {
    await tab.visit(linkTo("cie", "DECLARE N : INTEGER\nINPUT N\nOUTPUT N"));
    await tab.press("debug", /^Step 1,/);
    await tab.press("into", "Waiting for input");
    await tab.fill("#input", "6");
    await tab.keys("Enter");
    await tab.lists(".box.written", ["6"]);
    for (const id of ["back", "continue", "slider", "speed"]) await tab.hasInView(`#${id}`);
    await tab.isAccessible();
  },
  { screen: "phone" },
);

scenario("an endless loop can be paused, and an edit ends the debugging", async (tab) => {
  await tab.visit(linkTo("cie", "DECLARE N : INTEGER\nN ← 0\nWHILE TRUE\n   N ← N + 1\nENDWHILE"));
  await tab.press("debug", /^Step 1,/);
  await tab.shows("#progress", "1 / 100000+");
  await tab.press("continue", "Running…");
  await tab.press("pause", /^Step \d\d+, before line [34]$/);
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
