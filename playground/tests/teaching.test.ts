/** Writing, sharing and marking a question. `$PSEUDO` is the command to compare with; else Cargo builds it. */

import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { after } from "node:test";
import { fileURLToPath } from "node:url";
import { unzipSync, zipSync } from "fflate";
import { HALVING, questionIn, read, sample } from "./questions.ts";
import { becomes, scenario, type Tab } from "./site.ts";

const scratch = mkdtempSync(join(tmpdir(), "pseudo-"));
after(() => rmSync(scratch, { recursive: true }));

const RIGHT = "INPUT N\nOUTPUT N / 2\n";
const inCase = (number: number, selector: string) => `.case-form:nth-child(${number}) ${selector}`;
const code = (name: string) => `[data-name=${name}] .cm-content`;
const text = (bytes: Uint8Array | undefined) => Buffer.from(bytes ?? []).toString();

function zipOf(files: Record<string, string | Uint8Array>): Uint8Array {
  return zipSync(Object.fromEntries(Object.entries(files).map(([path, it]) => [path, Buffer.from(it)])));
}

/** Writes some files in a new folder, and gives its path. */
function folderOf(files: Record<string, string | Uint8Array>): string {
  const folder = mkdtempSync(join(scratch, "files-"));
  for (const [path, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), content);
  }
  return folder;
}

function pseudo(cwd: string, ...args: string[]): string {
  const manifest = fileURLToPath(new URL("../../Cargo.toml", import.meta.url));
  const cargo = ["run", "--quiet", "--locked", "--manifest-path", manifest, "--"];
  const { PSEUDO } = process.env;
  const ran = spawnSync(PSEUDO ?? "cargo", PSEUDO ? args : [...cargo, ...args], { cwd, encoding: "utf8" });
  assert(ran.status === 0 || ran.status === 1, ran.stderr);
  return ran.stdout;
}

async function openQuestion(tab: Tab, file: string): Promise<void> {
  await tab.visit("#teach");
  await tab.upload("#open-draft-input", { "question.toml": file });
  await tab.shows("#review", /^Ready/);
}

/** The form's fields move as a review arrives, so this waits for that first. */
async function clickInForm(tab: Tab, selector: string): Promise<void> {
  await becomes(() => tab.attribute("#review", "aria-busy"), "false");
  await tab.page.$eval(selector, (it) => it.scrollIntoView({ block: "center" }));
  await tab.click(selector);
}

async function saved(tab: Tab, selector: string): Promise<Buffer> {
  return (await tab.download(() => tab.click(selector))).bytes;
}

scenario(
  "a question is written in the form, and its link gives nothing away",
  async (tab) => {
    await tab.visit();
    await tab.click("#teach-link");
    await tab.page.waitForSelector("#patterns");
    await tab.isAccessible();
    await tab.click("#new-question");
    await tab.shows("#review", /^Write a model answer/);
    await tab.fill("[name=title]", "Squares");
    await tab.fill(code("model"), "// Secret working\nINPUT Side\nOUTPUT Side * Sid");
    await tab.fill(inCase(1, "[name=input]"), "3");
    await tab.shows("#review .headline", /Line 3 of model.*Sid/);
    await tab.isAccessible();
    await tab.fill(code("model"), "// Secret working\nINPUT Side\nArea \uf0ac Side * Side\nOUTPUT Area");
    await tab.shows(code("model"), /Area ← Side/);
    await clickInForm(tab, "#add-case");
    await tab.fill(inCase(2, "[name=name]"), "secret case");
    await tab.fill(inCase(2, "[name=input]"), "111");
    await clickInForm(tab, inCase(2, "[name=hidden]"));
    await tab.lists(".expected pre", ["9", "12321"]);
    await tab.reload();
    await tab.shows("#review", "Ready: 2 cases (1 hidden), worth 2 marks.");

    const folder = folderOf({ "q.toml": await saved(tab, "#download-question"), "ada.cie": "INPUT N\nOUTPUT N * 3" });
    assert.match(pseudo(folder, "mark", "q.toml", "ada.cie", "--format", "csv"), /^ada,pass,wrong,1,0,2,/m);

    await tab.click("#hand-out-tab");
    const link = await tab.value("#link");
    assert.match(questionIn(link), /Squares/);
    assert.doesNotMatch(questionIn(link), /secret|Side|111|12321/i);
    assert.equal(text(await saved(tab, "#download-copy")), questionIn(link));
    await tab.isAccessible();

    await tab.click("#try");
    await tab.shows("#question-title", "Squares");
    await tab.replaceText('OUTPUT "Side?"\nINPUT N\nOUTPUT "Area: ", N * 3');
    await tab.click("#check");
    await tab.shows("#score", "1 of 1 mark");
  },
  { firefox: true },
);

scenario(
  "a file loses nothing by being opened, changed and saved",
  async (tab) => {
    await openQuestion(tab, HALVING);
    assert.equal(text(await saved(tab, "#download-question")), HALVING);
    await tab.fill(inCase(2, "[name=marks]"), "5");
    await clickInForm(tab, inCase(1, ".remove-case"));
    await tab.click("#notice ::-p-text(Undo)");
    await tab.shows("#review", /2 cases.*6 marks/);
    assert.equal(text(await saved(tab, "#download-question")), HALVING.replace("marks = 2", "marks = 5"));

    const everyKey = read("../../crates/marking/tests/fixtures/version-1.toml").toString();
    await openQuestion(tab, everyKey);
    await tab.isAccessible();
    assert.equal(text(await saved(tab, "#download-question")), everyKey);
  },
  { screen: "phone", isDark: true },
);

scenario("a whole homework: typed, set as a link, answered, handed in and marked", async (tab) => {
  await tab.visit("#teach");
  await tab.click("#new-question");
  await tab.fill("[name=title]", "Odd or even");
  await clickInForm(tab, code("model"));
  await tab.type('INPUT N\nRest <- N MOD 2\nIF Rest = 0 THEN\nOUTPUT "even"\nELSE\nOUTPUT "odd"\nENDIF');
  const typed = [
    "INPUT N",
    "Rest ← N MOD 2",
    "IF Rest = 0 THEN",
    '   OUTPUT "even"',
    "ELSE",
    '   OUTPUT "odd"',
    "ENDIF",
  ];
  await tab.lists("[data-name=model] .cm-line", typed);
  await tab.fill(inCase(1, "[name=input]"), "4");
  await tab.shows("#review", /no values in case 1.*fill in Says/);
  await tab.fill(inCase(1, "[name=says]"), "even");
  await clickInForm(tab, inCase(1, ".copy-case"));
  await tab.fill(inCase(2, "[name=input]"), "7");
  await tab.shows("#review", /model answer fails case case 2. It should say even/);
  await tab.fill(inCase(2, "[name=says]"), "odd | not even");
  await clickInForm(tab, inCase(2, "[name=hidden]"));
  await tab.click("#hand-out-tab");
  const { hash } = new URL(await tab.value("#link"));

  const answers = {
    "Ada Lee": 'INPUT X\nIF X MOD 2 = 0 THEN\nOUTPUT "It is even"\nELSE\nOUTPUT "It is not even"\nENDIF',
    "Bo Chen": 'INPUT X\nOUTPUT "Even"',
  };
  const student = await tab.another(hash);
  const handedIn: Record<string, Uint8Array> = {};
  for (const [name, answer] of Object.entries(answers)) {
    await student.page.waitForSelector("#check");
    await student.replaceText(answer);
    await student.click("#check");
    await student.shows("#score", "1 of 1 mark");
    await student.click("#hand-in");
    await student.fill("#student", name);
    await student.isAccessible();
    const file = await student.download(() => student.click("#save-answer"));
    handedIn[file.name] = file.bytes;
  }
  await student.page.close();

  await tab.click("#mark-tab");
  await tab.upload("#choose-work-input", handedIn);
  await tab.lists("#marks tbody :is(th, .score)", ["Ada Lee", "2 of 2", "Bo Chen", "1 of 2"]);
});

scenario("a case that is still blank is asked for its call, and is not shown as a fault", async (tab) => {
  await tab.visit("#teach");
  await tab.click("#new-question");
  await tab.fill(code("model"), "FUNCTION One() RETURNS INTEGER\nRETURN 1\nENDFUNCTION");
  await tab.shows("#review", /^Give case 1 some input or a call/);
  await tab.lists(".faulty, .fold[open]", []);
  await tab.fill(code("call"), "One()");
  await tab.lists(".expected pre", ["1"]);
});

scenario("a draft saved in version 1 opens", async (tab) => {
  await tab.visit();
  await tab.page.evaluate((json) => localStorage.setItem("pseudo:question:1", json), sample("draft-v1.json"));
  await tab.visit("#teach");
  await tab.click("#drafts ::-p-text(Trebling)");
  await tab.lists(".expected pre", ["9", "sorry"]);
  assert.match(text(await saved(tab, "#download-question")), /^# Week 2\n.*Treble it.*# small.*Unused\.txt/s);
});

scenario(
  "a class gets the marks, workbook and feedback that the command gives it",
  async (tab) => {
    const document = (name: string) => read(`../../crates/documents/tests/fixtures/${name}`);
    const zip = zipOf({
      "Ada Lee_1_assignsubmission_file/half.cie": RIGHT,
      "Bo Chén_2_assignsubmission_file/half.txt": Buffer.from(`\ufeffBo, set 2\r\n\r\n${RIGHT}`, "utf16le"),
      "Cy_3_assignsubmission_file/half.txt": Buffer.from('INPUT N\nOUTPUT "Moitié: ", N DIV 2\n', "latin1"),
      "Di_4_assignsubmission_file/half.md": "# Homework\n\n```\nINPUT N\nIF N > 0 THEN\nOUTPUT N / 2\n```\n",
      "Ed_5_assignsubmission_file/work.docx": document("python-docx-table.docx"),
      "Flo_6_assignsubmission_file/work.pdf": document("chromium-pre.pdf"),
      "Gus_7_assignsubmission_file/locked.pdf": document("locked.pdf"),
      "=Hal_8_assignsubmission_file/half.cie": 'INPUT N\nOUTPUT "<b>", N / 2\nOUTPUT N + 1\n',
      "__MACOSX/._half.cie": "litter",
    });
    const folder = folderOf({ "q.toml": HALVING, "class.zip": zip });
    const json = pseudo(folder, "mark", "q.toml", "class.zip", "--out", "out", "--format", "json");

    await openQuestion(tab, HALVING);
    await tab.click("#mark-tab");
    await tab.upload("#choose-work-input", { "class.zip": zip });
    await tab.shows("#tally", "2 of 8 students have full marks, and 1 needs review.");
    const scores = ["0 of 3 (+3?)", "3 of 3", "3 of 3", "1 of 3", "0 of 3", "0 of 3", "0 of 3", "0 of 3"];
    await tab.lists("#marks .score", scores);
    await tab.isAccessible();

    await tab.click("#other-reports");
    assert.equal(text(await saved(tab, "#other-reports-menu ::-p-text(JSON)")), json);
    const { "marks.xlsx": workbook, ...pages } = unzipSync(await saved(tab, "#save-all"));
    assert.deepEqual(workbook, new Uint8Array(await saved(tab, "#save-workbook")));
    const feedback = readdirSync(join(folder, "out/feedback")).map((name) => `feedback/${name}`);
    assert.deepEqual(Object.keys(pages).sort(), [...feedback, "marks.csv", "report.html"].sort());
    for (const [path, bytes] of Object.entries(pages)) {
      assert.equal(text(bytes), readFileSync(join(folder, "out", path), "utf8"));
    }
    // One part says when the workbook was made.
    const parts = (xlsx: Uint8Array) => unzipSync(xlsx, { filter: ({ name }) => name !== "docProps/core.xml" });
    assert.deepEqual(parts(workbook), parts(readFileSync(join(folder, "out/marks.xlsx"))));

    await tab.click("#marks ::-p-text(Cy)");
    await tab.shows("#feedback", /windows-1252.*Moitié.*Expected 3885.5, but got 3885/s);
    await tab.isAccessible();
    assert.equal(text(await saved(tab, "#save-feedback")), text(pages["feedback/Cy.html"]));
  },
  { firefox: true },
);

scenario("an endless or huge answer harms nobody else's marks", async (tab) => {
  await openQuestion(tab, HALVING);
  // Work may be dropped at any step.
  await tab.drop({
    "ada.cie": RIGHT,
    "bo.cie": "INPUT N\nWHILE N = 8\nENDWHILE\nOUTPUT N / 2",
    "cy.cie": 'Text ← "ab"\nWHILE TRUE\nText ← Text & Text\nENDWHILE',
    "di.cie": "PROCEDURE Again()\nCALL Again()\nENDPROCEDURE\nCALL Again()",
    "ed.cie": `OUTPUT ${"(".repeat(100_000)}1${")".repeat(100_000)}`,
    "flo.cie": RIGHT,
  });
  await tab.lists("#marks .score", ["3 of 3", "2 of 3", "0 of 3", "0 of 3", "0 of 3", "3 of 3"]);
  // Which limit comes first depends on the machine.
  await tab.lists("#marks .score + td", ["Right", "Stopped", "Stopped", "Stopped", "Not run", "Right"]);
});

scenario("a student whose work brings a worker down has a row that says so", async (tab) => {
  await openQuestion(tab, HALVING);
  // No known file does it, so the worker is asked for a student who does not exist, which traps.
  await tab.alterRequests('(it) => (it.method === "mark" && it.args[0] === 1 ? { ...it, args: [99] } : it)');
  await tab.click("#mark-tab");
  await tab.upload("#choose-work-input", { "ada.cie": RIGHT, "bo.cie": RIGHT, "cy.cie": RIGHT });
  await tab.lists("#marks .score", ["3 of 3", "0 of 3", "3 of 3"]);
  await tab.shows("#marks .first-problem", /needs marking by hand/);
});

scenario("marking can be stopped, and done again after a change to the question", async (tab) => {
  await openQuestion(tab, HALVING);
  await tab.click("#mark-tab");
  await tab.alterRequests('(it) => !(it.method === "mark" && it.args[0] === 1) && it');
  await tab.upload("#choose-work-input", { "ada.cie": RIGHT, "bo.cie": RIGHT });
  await tab.shows("#marking-progress", /Marked 1 of 2/);
  await tab.isAccessible();
  await tab.click("#stop-marking");
  await tab.lists("#marks .score", ["3 of 3"]);
  await tab.shows("#passed-over li", "bo: marking was stopped first");
  await tab.alterRequests("(it) => it");

  await tab.upload("#choose-work-input", { "class.zip": "not a zip" });
  await tab.shows("#trouble", /Cannot read class.zip: it is damaged/);

  const work = folderOf({
    "set 2/Ada/answer.txt": RIGHT,
    "set 2/Bo/answer.txt": "OUTPUT 4",
    "set 2/Cy/answer.txt": RIGHT,
  });
  mkdirSync(join(work, "set 2/Di"));
  await tab.dropFromDisk(join(work, "set 2"));
  await tab.lists("#marks tbody th", ["Ada", "Bo", "Cy", "Di"]);
  await tab.click("#compose-tab");
  await tab.fill(inCase(1, "[name=marks]"), "4");
  await tab.click("#mark-tab");
  await tab.click("#mark-again");
  await becomes(async () => (await tab.texts("#marks .score"))[0], "6 of 6");
});
