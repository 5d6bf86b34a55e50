/** The trace tables. */

import assert from "node:assert/strict";
import { sample } from "./questions.ts";
import { becomes, linkTo, scenario, type Tab } from "./site.ts";

const TALLY = `DECLARE Sum, N, Mark : INTEGER
Sum ← 0
FOR N ← 1 TO 2
   INPUT Mark
   Sum ← Sum + Mark
NEXT N
OUTPUT Sum`;

const HALVING = `FUNCTION Halvings(N : INTEGER) RETURNS INTEGER
   IF N = 1 THEN
      RETURN 0
   ENDIF
   RETURN 1 + Halvings(N DIV 2)
ENDFUNCTION
OUTPUT Halvings(4)`;

function hasRows(tab: Tab, ...expected: string[]): Promise<void> {
  const read = () =>
    tab.page.$$eval("#trace tr", (all) => all.map((row) => [...row.cells].map((cell) => cell.textContent).join()));
  return becomes(read, expected);
}

async function open(tab: Tab, text: string): Promise<void> {
  await tab.visit(linkTo("cie", text));
  await tab.click("#trace-tab");
  await tab.page.waitForSelector("#trace");
}

scenario(
  "the exam table uses the run's input, and keeps it through an edit",
  async (tab) => {
    await open(tab, TALLY);
    await tab.shows("#trace-note", /asks for input/);
    await tab.click("#run");
    await tab.answer("5");
    await tab.answer("7");
    await tab.click("#trace-tab");
    await hasRows(tab, "N,Mark,Sum,OUTPUT", ",,0,", "1,5,5,", "2,7,12,12");
    await tab.replaceText(TALLY.replace("← 0", "← 100"));
    await hasRows(tab, "N,Mark,Sum,OUTPUT", ",,100,", "1,5,105,", "2,7,112,112");
    await tab.fill("#trace-input input", "1, –2");
    await hasRows(tab, "N,Mark,Sum,OUTPUT", ",,100,", "1,1,101,", "2,-2,99,99");
    await tab.isAccessible();
  },
  { firefox: true },
);

scenario("columns can be ticked or typed, and the table downloaded", async (tab) => {
  await open(tab, HALVING);
  await tab.click("#columns");
  await tab.click("#choices input");
  await hasRows(tab, "N,OUTPUT", "4,", "2,", "1,2");
  await tab.isAccessible();
  await tab.fill("#watch", "N, N = 1");
  await hasRows(tab, "N,N = 1,OUTPUT", "4,FALSE,", "2,FALSE,", "1,TRUE,2");
  await tab.keys("Escape");
  await tab.click("#save-trace");
  const { bytes } = await tab.download(() => tab.click("#download-trace"));
  assert.equal(bytes.toString(), "N,N = 1,OUTPUT\n4,FALSE,\n2,FALSE,\n1,TRUE,2\n");
  await tab.click("#columns");
  await tab.fill("#watch", "Lost");
  await tab.shows("#trace-note", /Lost/);
});

scenario("the table of calls winds and unwinds with the debugger's steps", async (tab) => {
  await open(tab, HALVING);
  await tab.page.select("#layout", "calls");
  await tab.breakAt(3);
  await tab.press("debug", /line 3$/);
  const results = async () => (await tab.texts("#trace td:last-child")).filter(Boolean);
  await tab.lists("#trace td:nth-child(2)", ["Halvings(4)", "Halvings(2)", "Halvings(1)"]);
  await becomes(results, []);
  await tab.press("into", /returning from line 3$/);
  await becomes(results, ["0"]);
  await tab.press("into", /returning from line 5$/);
  await becomes(results, ["0", "1"]);
});

scenario("the exam table has all its columns from the first step", async (tab) => {
  await open(tab, TALLY.replace("INPUT Mark", "Mark ← N * 5"));
  await tab.breakAt(4);
  await tab.press("debug", /line 4$/);
  await hasRows(tab, "N,Mark,Sum,OUTPUT", ",,0,", "1,,,");
  await tab.press("into", /line 5$/);
  await hasRows(tab, "N,Mark,Sum,OUTPUT", ",,0,", "1,5,,");
});

scenario("the table of lines goes as far as the present step", async (tab) => {
  await open(tab, "DECLARE A, B : INTEGER\nA ← 4\nB ← 5\nOUTPUT A * B");
  await tab.page.select("#layout", "lines");
  await hasRows(tab, "Line,A,B,OUTPUT", "2,4,,", "3,,5,", "4,,,20");
  await tab.breakAt(3);
  await tab.press("debug", /line 3$/);
  await hasRows(tab, "Line,A,OUTPUT", "2,4,");
});

scenario(
  "a student fills the table in, in rows of their own choosing, and is checked",
  async (tab) => {
    await open(tab, TALLY);
    await tab.fill("#trace-input input", "5, 7");
    await hasRows(tab, "N,Mark,Sum,OUTPUT", ",,0,", "1,5,5,", "2,7,12,12");
    await tab.click("#fill-in");
    for (const [column, values] of ["1\n2\n3", "5\n7", "0\n5\n13", "\n\n\n\n12"].entries()) {
      await tab.click(`#answer-0-${column}`);
      await tab.type(values);
    }
    await tab.click("#check-table");
    await tab.shows("#verdict", "Right: 3 of 4 columns. Look again at Sum in row 3.");
    assert.equal(await tab.attribute('[aria-invalid="true"]', "id"), "answer-2-2");
    await tab.isAccessible();
    await tab.reload();
    await tab.click("#trace-tab");
    await tab.fill("#answer-2-2", "12");
    await tab.click("#check-table");
    await tab.shows("#verdict", "Every column is right.");
  },
  { firefox: true },
);

scenario(
  "a worksheet is kept with its run's input and random numbers, through an edit, until it is cleared",
  async (tab) => {
    const text = "DECLARE N : INTEGER\nINPUT N\nOUTPUT INT(RAND(1000000))";
    const kept = async () =>
      Object.keys(await tab.storage()).filter((key) => key.startsWith("pseudo:worksheet:")).length;
    await tab.visit(linkTo("cie", text));
    await tab.click("#run");
    await tab.answer("5");
    await tab.shows("#status", "Finished");
    const [random = ""] = await tab.texts("#output .output");
    await tab.click("#trace-tab");
    await tab.click("#fill-in");
    await tab.fill("#answer-0-0", "5");
    await tab.fill("#answer-2-1", random.trim());
    await tab.replaceText(text.replace("DECLARE N", "DECLARE Extra, N").replace("INPUT N", "INPUT N\nExtra ← 1"));
    await tab.shows("#trace thead", /Extra/);
    await tab.reload();
    await tab.click("#trace-tab");
    await tab.click("#check-table");
    await tab.shows("#verdict", "Right: 2 of 3 columns. Extra needs more values.");
    assert.equal(await kept(), 1);
    await tab.click("#clear-table");
    await becomes(kept, 0);
  },
);

scenario("a worksheet saved in version 1 opens with its program, and with no other", async (tab) => {
  await tab.visit();
  await tab.page.evaluate(
    (json) => localStorage.setItem("pseudo:worksheet:352d455b7452880f", json),
    sample("worksheet-v1.json"),
  );
  await open(tab, TALLY);
  await tab.click("#check-table");
  await tab.shows("#verdict", "Every column is right.");
  await tab.page.evaluate((link) => (location.hash = link), linkTo("cie", TALLY.replace("← 0", "← 1")));
  await tab.shows("#trace-note", /asks for input/);
  await becomes(() => tab.page.$$eval("#trace input", (all) => all.map((it) => it.value).join("")), "");
});

const LONG = "DECLARE N : INTEGER\nFOR N ← 1 TO 150\n   OUTPUT N * N\nNEXT N";

for (const screen of ["chromebook", "projector", "phone"] as const) {
  scenario(
    `while debugging, the table has room for five rows on a ${screen}`,
    async (tab) => {
      await open(tab, LONG);
      await tab.press("debug", /^Step 1,/);
      await tab.press("continue", "Finished");
      await tab.press("back", /line 2$/);
      await tab.hasInView("#trace tbody tr:nth-child(150)");
      await tab.hasInView("#trace tbody tr:nth-child(146)");
    },
    { screen },
  );
}

scenario("the whole table is printed", async (tab) => {
  await open(tab, LONG);
  await tab.page.emulateMediaType("print");
  const isWhole = await tab.page.$eval("#trace", (table) => {
    const holders = [...document.querySelectorAll(":has(#trace)")];
    return holders.every((holder) => holder.getBoundingClientRect().bottom >= table.getBoundingClientRect().bottom);
  });
  assert(isWhole);
});
