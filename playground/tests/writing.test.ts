/** Indenting, Format, pasting, the settings, the reference, givens and calls. */

import assert from "node:assert/strict";
import { becomes, linkTo, scenario, type Tab } from "./site.ts";

async function startEmpty(tab: Tab, dialect: string): Promise<void> {
  await tab.visit(linkTo(dialect, ""));
  await tab.page.focus(".cm-content");
}

const BLOCKS = {
  cie: [
    "FOR Day ← 1 TO 2",
    "   IF Day = 1 THEN",
    "      NextDay ← 2",
    "   ELSE",
    "      OUTPUT Day",
    "   ENDIF",
    "NEXT Day",
    "OUTPUT 0",
  ],
  avp: ["fun f(n):", "    if (n > 0):", "        ending = 1", "    else:", "        return 2", "    end if", "end fun"],
  kpcn: ["WHILE n > 0:", "    IF n > 1:", "        n = 1", "    ELSE:", "        n = 0"],
  arrow: ["def f(n: int):", "    if n > 0:", "        print(1)", "    else:", "        print(2)"],
  colon: ["if n > 0 {", "    log 1", "} else {", "    log 2", "}", "log 3"],
};

scenario(
  "blocks indent and outdent as they are typed, in every dialect",
  async (tab) => {
    for (const [dialect, lines] of Object.entries(BLOCKS)) {
      await startEmpty(tab, dialect);
      await tab.type(lines.map((line) => line.trim().replace("←", "<-")).join("\n"));
      await tab.holds(...lines);
    }
  },
  { firefox: true },
);

scenario("Enter inside a line carries the rest down to its place, and can be undone", async (tab) => {
  await tab.visit(linkTo("colon", "if true {}"));
  await tab.page.focus(".cm-content");
  await tab.keys("End", "ArrowLeft", "Enter");
  await tab.holds("if true {", "}");
  await tab.keys("Control+z", "Home", "Enter");
  await tab.holds("", "if true {}");
});

scenario("a missing ENDIF is put where the typing left the block", async (tab) => {
  await startEmpty(tab, "cie");
  await tab.type("IF 2 > 1 THEN\nOUTPUT 1\nELSE\nOUTPUT 2\n");
  await tab.keys("Backspace");
  await tab.type("OUTPUT 3");
  await tab.isChecked();
  await tab.shows("#problems .where", "Line 1");
  await tab.shows(".fix", "Add ENDIF");
  await tab.click(".fix");
  await tab.holds("IF 2 > 1 THEN", "   OUTPUT 1", "ELSE", "   OUTPUT 2", "ENDIF", "OUTPUT 3");
});

scenario("<- becomes an arrow wherever it assigns", async (tab) => {
  await startEmpty(tab, "cie");
  await tab.type('CONSTANT Max <- 3\nIF A<-1 THEN B <- 2\nCASE OF B\n1 : C <- "D <- 4" // E <- 5');
  await tab.holds("CONSTANT Max ← 3", "IF A<-1 THEN B ← 2", "CASE OF B", '   1 : C ← "D <- 4" // E <- 5');
});

scenario(
  "Format lays a program out, keeps its breakpoints and can be undone, or says what is in its way",
  async (tab) => {
    const untidy = ["if 1<2 then output 1", "for N = 1 to 2", "output  N", "next N", ""];
    await tab.visit(linkTo("cie", untidy.join("\n")));
    await tab.breakAt(3);
    await tab.click("#format");
    await tab.holds("IF 1 < 2 THEN", "   OUTPUT 1", "ENDIF", "FOR N ← 1 TO 2", "   OUTPUT N", "NEXT N", "");
    await tab.lists(".cm-gutterElement.breakpoint", ["5"]);
    await tab.page.focus(".cm-content");
    await tab.keys("Control+z");
    await tab.holds(...untidy);
    await tab.replaceText("OUTPUT 1\nOUTPUT (");
    await tab.keys("Alt+Shift+KeyF");
    await tab.shows("#notice", /line 2/);
  },
  { firefox: true },
);

scenario("what is pasted from a word processor can be read, and another dialect is noticed", async (tab) => {
  await startEmpty(tab, "cie");
  await tab.paste("\ufb02ag \uf0ac 1\v\ufb02ag \uf0df 2\vOUTPUT \ufb02ag");
  await tab.holds("\ufb02ag ← 1", "\ufb02ag ← 2", "OUTPUT \ufb02ag");
  await tab.press("run", "Finished");
  await tab.prints("2\n");
  await tab.replaceText("fun twice(n):\n    return n * 2\nend fun\nprint(twice(4))");
  await tab.click("#change-dialect");
  await tab.shows("#dialect", "AVP");
  await tab.lists("#problems li", []);
});

scenario("a syllabus warns of what it leaves out, strictness refuses it, and both are remembered", async (tab) => {
  await tab.visit(linkTo("cie", 'OUTPUT "a" & "b"'));
  await tab.click("#dialect");
  await tab.page.select("#syllabus", "0478");
  await becomes(() => tab.attribute("#problems .warning", "data-code"), "not-in-syllabus");
  await tab.click("#strict");
  await tab.reload();
  await tab.press("run", "Cannot run");
  await tab.failsWith("not-in-syllabus");
  await tab.visit(linkTo("kpcn", "PRINT(1)"));
  await tab.press("run", "Finished");
});

scenario("a first visit opens a short program, and the beginners' examples keep to the IGCSE syllabus", async (tab) => {
  await tab.visit();
  assert.equal(await tab.value("#name"), "Pass mark");
  await tab.click("#dialect");
  assert.equal((await tab.texts("#dialect-menu b"))[0], "Cambridge");
  await tab.page.select("#syllabus", "0478");
  await tab.click("#strict");
  await tab.keys("Escape");
  for (const name of ["Pass mark", "Validation", "Linear search", "Bubble sort", "Text file"]) {
    await tab.command("examples");
    assert(!(await tab.texts(".card small")).includes(""));
    await tab.click(`.card b::-p-text(${name})`);
    await tab.shows("#status", "");
    await tab.press("run", /Finished|Waiting/);
  }
});

scenario("the reference follows the dialect, can be searched, and its programs open", async (tab) => {
  await tab.visit();
  await tab.click("#help");
  await tab.click("#open-reference");
  await tab.fill("#reference-search", "loops");
  await tab.shows("#reference [open] h2", "Loops");
  await tab.shows("#reference .token-keyword", /FOR/);
  const [output = ""] = await tab.texts("#reference .sample-output");
  await tab.isAccessible();
  await tab.click("#reference .sample button");
  await becomes(() => tab.value("#name"), "Loops");
  await tab.press("run", "Finished");
  await tab.prints(`${output}\n`);
  await tab.pickDialect("kpcn");
  await tab.click("#reference-tab");
  await tab.fill("#reference-search", "Python-like");
  await tab.shows("#reference [open]", /KPCN is Python-like/);
});

scenario("a pasted routine is offered its givens, and then a call", async (tab) => {
  await startEmpty(tab, "cie");
  await tab.paste("FUNCTION Fare(Stop : INTEGER) RETURNS INTEGER\n   RETURN Miles[Stop] + Stop * 2\nENDFUNCTION\n");
  await tab.shows("#givens", /DECLARE Miles : ARRAY/);
  await tab.isAccessible();
  await tab.click("#add-givens");
  await becomes(() => tab.attribute("#call", "placeholder"), "Fare(3)");
  await tab.press("run", "Finished");
  await tab.shows("#output .note", /try a call/);
  await tab.click("#run-call");
  await tab.prints("6\n");
  await tab.fill("#call", "Fare(5) + 1");
  await tab.keys("Enter");
  await tab.prints("11\n");
  await tab.page.focus(".cm-content");
  await tab.keys("Control+End");
  await tab.type('Miles[5] <- 100\nOUTPUT "left out"');
  await tab.reload();
  await tab.press("run", "Finished");
  await tab.prints("111\n");
  await tab.fill("#call", "Fair(5)");
  await tab.press("run", "Cannot run");
  await tab.shows("#errors .where", "The call");
});
