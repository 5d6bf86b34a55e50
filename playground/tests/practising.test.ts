/** Answering questions. The samples are version 1 for good: never change them. */

import assert from "node:assert/strict";
import { readdirSync } from "node:fs";
import { HALVING, linkToQuestion, read, sample } from "./questions.ts";
import { becomes, scenario, type Tab } from "./site.ts";

const TICKETS = "#question/cie/ticket-price";
const ticketAnswer = (kind: string) => read(`../../examples/questions/cie/120-ticket-price.${kind}.cie`).toString();

async function check(tab: Tab, answer: string, score: string): Promise<void> {
  await tab.page.waitForSelector("#check");
  await tab.replaceText(answer);
  await tab.click("#check");
  await tab.shows("#score", score);
}

scenario(
  "a question is chosen, checked case by case, and its progress is kept",
  async (tab) => {
    await tab.visit();
    await tab.click("#practise-link");
    await tab.shows("#solved", /^0 of \d+ solved/);
    await tab.isAccessible();
    await tab.click(".card ::-p-text(Ticket prices)");
    await tab.shows("#question .prose strong", "10 or more");
    await check(tab, ticketAnswer("wrong"), "3 of 4 marks");
    await tab.lists("#cases .outcome", ["Right", "Right", "Wrong", "Right"]);
    await tab.shows("#cases [open] .fault", "Expected 60, but got 80.");
    await tab.hasInView("#cases [open] .fault");
    await tab.lists("#model", []);
    await tab.isAccessible();

    await check(tab, ticketAnswer("right"), "4 of 4 marks");
    await tab.reload();
    await tab.holds(...ticketAnswer("right").split("\n"));
    await tab.click("#model summary");
    await tab.shows("#model", /Cost ← People \* 6/);
    await tab.click("#practise-link");
    await tab.shows("#solved", /^1 of/);
    await tab.lists(".card:has(.won) b", ["Ticket prices"]);
  },
  { firefox: true },
);

scenario("every shipped question is listed under some course", async (tab) => {
  await tab.visit("#practise");
  await tab.page.waitForSelector("#courses");
  let listed = 0;
  for (const course of await tab.texts("#courses button")) {
    await tab.click(`#courses ::-p-text(${course})`);
    await tab.shows("#courses [aria-pressed=true]", course);
    listed += (await tab.texts("#topics .card")).length;
  }
  const files = readdirSync(new URL("../../examples/questions", import.meta.url), { recursive: true });
  assert.equal(listed, files.filter((it) => String(it).endsWith(".toml")).length);
});

scenario("a routine leans on its given code in the editor, in a run and in a check", async (tab) => {
  await tab.visit("#question/cie/longest-dry-spell");
  await tab.shows(".numbered", /DECLARE Rain/);
  await check(tab, "FUNCTION LongestDrySpell() RETURNS INTEGER\nRETURN Rain[2]\nENDFUNCTION", "0 of 4 marks");
  await tab.isChecked();
  await tab.lists("#problems .problem", []);
  await tab.press("run", "Finished");
  await tab.prints("0\n");
  await tab.click("#cases summary ::-p-text(rain every day)");
  await tab.click('[aria-label="Run case: rain every day"]');
  await tab.prints("5\n");
});

scenario("a call of several statements keeps its lines", async (tab) => {
  const call = "Whole ← 6\nOUTPUT Whole";
  await tab.visit(linkToQuestion(`version = 1\ndialect = "cie"\n[[case]]\ncall = """${call}"""\nvalues = [6]`));
  await becomes(() => tab.value("#call"), call);
  await tab.page.focus("#call");
  await tab.keys("Control+End", "Shift+Enter");
  await tab.type("OUTPUT 7\n");
  await tab.prints("6\n7\n");
});

scenario("a mistake is shown once, and an endless loop is waited for once", async (tab) => {
  await tab.visit(TICKETS);
  await check(tab, "INPUT People\nIF People > 9 THEN\nOUTPUT 1", "It cannot run yet");
  await tab.shows("#cases .problem .headline", /^Error: Line 2 This IF has no ENDIF$/);
  await check(tab, "INPUT People\nWHILE People > 0\nENDWHILE", "0 of 4 marks");
  await tab.lists("#cases .outcome", ["Stopped", "Stopped", "Stopped", "Stopped"]);
  await tab.shows("#cases", /time limit.*cut short/s);
  await tab.alterRequests('(it) => it.method !== "check" && it');
  await tab.click("#check");
  await tab.shows("#score", "Checking…");
  await tab.click("#check");
  await tab.alterRequests("(it) => it");
  await check(tab, "INPUT People\nOUTPUT People * 8", "2 of 4 marks");
});

scenario("a link of version 1 opens, and opening it again finds the answer", async (tab) => {
  const answer = ["FUNCTION TideRange(High : INTEGER) RETURNS INTEGER", "RETURN High - Low", "ENDFUNCTION"];
  await tab.visit(sample("question-link-v1.txt"));
  await tab.shows("#question-title", "Tides 🌊");
  await tab.shows("#hidden-cases", /1 hidden case/);
  await check(tab, answer.join("\n"), "1 of 1 mark");
  const later = await tab.another(sample("question-link-v1.txt"));
  await later.holds(...answer);
  await later.replaceText("// From the other tab");
  await tab.holds("// From the other tab");
  await later.click("#practise-link");
  await later.shows("#set-questions", /Tides 🌊Solved/);
});

scenario("a corrected question starts from the answer to the old one", async (tab) => {
  await tab.visit(linkToQuestion(HALVING));
  await check(tab, "INPUT N\nOUTPUT N / 2", "3 of 3 marks");
  await tab.visit(linkToQuestion(HALVING.replace("[8]", "[10]")));
  await tab.shows("#notice", /earlier question/);
  await tab.holds("INPUT N", "OUTPUT N / 2");
});

scenario("an answer saved in version 1 opens, and a later version's is left alone", async (tab) => {
  const [key, later] = ["pseudo:answer:cie/ticket-price", '{"version":2}'];
  await tab.visit();
  await tab.page.evaluate((...item) => localStorage.setItem(...item), key, sample("answer-v1.json"));
  await tab.visit("#practise");
  await tab.shows("#topics .standing", "Best: 2 of 4");
  await tab.click(".card ::-p-text(Ticket prices)");
  await tab.holds("INPUT People", "OUTPUT People * 8");

  await tab.page.evaluate((...item) => localStorage.setItem(...item), key, later);
  await tab.replaceText("OUTPUT 1");
  await tab.shows("#saved", "Not saved");
  assert.equal((await tab.storage())[key], later);
});

scenario(
  "a question's file is opened or dropped, and hidden cases show only their verdicts",
  async (tab) => {
    await tab.visit();
    await tab.command("programs");
    await tab.upload("#open-file-input", { "halving.toml": HALVING });
    await check(tab, "INPUT N\nOUTPUT N DIV 2", "1 of 3 marks");
    await tab.lists("#cases .outcome", ["Right", "Wrong"]);
    assert.doesNotMatch((await tab.texts("body")).join(), /7771|3885|Whole/);
    await tab.isAccessible();

    const markup = '<img src="x" onerror="document.title=1">';
    await tab.drop({
      "other.toml": HALVING.replace('"Halving"', `'${markup}'`).replace(/text = .*/, `text = '${markup}'`),
    });
    await tab.shows("#question-title", markup);
    await tab.shows("#question .prose", markup);
  },
  { screen: "phone", isDark: true },
);

scenario("a question that cannot be opened says why", async (tab) => {
  const link = linkToQuestion(HALVING);
  for (const [fragment, reason] of [
    [link.slice(0, -20), /damaged/],
    [link.replace("#q1", "#q2"), /newer playground/],
    [linkToQuestion(HALVING.replace("marks", "mark")), /no key mark here. Did you mean marks\?/],
    [linkToQuestion(HALVING.replace("/ 2", "/ 0")), /model answer fails case even/],
  ] as const) {
    await tab.visit(fragment);
    await tab.shows("dialog", reason);
  }
  await tab.visit("#question/set/0");
  await tab.shows("#notice", /not in this browser/);
});

scenario("Open finds the program in a document, or says why it cannot", async (tab) => {
  const fixture = (name: string) => read(`../../crates/documents/tests/fixtures/${name}`);
  const open = async (name: string, content: string | Buffer) => {
    await tab.command("programs");
    await tab.upload("#open-file-input", { [name]: content });
  };
  await tab.visit();
  for (const name of ["python-docx-indents.docx", "chromium-pre.pdf"]) {
    await open(name, fixture(name));
    await becomes(() => tab.value("#name"), name.replace(/\.\w+$/, ""));
    await tab.shows(".cm-content", /for offset ← 1 to 10 do {4}if offset/);
  }
  await open("homework.html", "<p>Ada Lee, set 2</p><p>INPUT N</p><p>OUTPUT N</p>");
  await tab.shows(".cm-content", /^INPUT NOUTPUT N$/);
  await tab.shows("#notice", /Line 1 is not code/);
  await open("locked.pdf", fixture("locked.pdf"));
  await tab.shows("#notice", /locked with a password. Save a copy without/);
});
