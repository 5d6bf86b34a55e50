// What a student and a teacher do with the extension. `run`, beside this file, starts it.

import assert from "node:assert/strict";
import { after, before, describe, test } from "node:test";

import { Workbench, eventually } from "./workbench";

const AWKWARD = `it's "my" $HOME; sum.cie`;
const SUM = `DECLARE Total : INTEGER
DECLARE Mark : INTEGER
Total ← 0
FOR Turn ← 1 TO 2
   OUTPUT "<b>Mark?"
   INPUT Mark
   CALL Add(Mark)
NEXT Turn
OUTPUT "Total ", Total

PROCEDURE Add(More : INTEGER)
   Total ← Total + More
ENDPROCEDURE
`;

const AGES = `DECLARE Age : INTEGER
INPUT Age
IF Age<-1 THEN
   Age ← 0
ELSE
   FOR I ← 1 TO 2
      OUTPUT "a <- b"
   NEXT I
ENDIF
OUTPUT Age
`;

/** The keys for a text, with no margin and no arrow. */
const keysFor = (text: string) => text.replace(/^ +/gm, "").replaceAll("←", "<-");

const [STATUS, NOTICES, TERMINAL] = [".statusbar-item", ".notification-list-item-message", ".xterm-rows > div"];
const problems = (errors: number, warnings: number) => new RegExp(`^ *${errors} +${warnings} *$`, "m");

/** Tests that share one window, each of which starts with no editor open. */
function session(...options: Parameters<Workbench["start"]>) {
  const code = new Workbench();
  before(() => code.start(...options));
  after(() => code.stop());
  const scenario = (name: string, body: () => Promise<void>) =>
    test(name, async () => {
      try {
        await body();
      } finally {
        await code.screenshot(name);
        await code.press("Escape");
        await code.command("File: Save All Files");
        await code.command("View: Close All Editor Groups");
        await code.command("View: Show Explorer");
      }
    });
  return { code, scenario };
}

describe("in a trusted folder", () => {
  const files = {
    [AWKWARD]: SUM,
    "ages.cie": "",
    "alone.cie": "",
    "arms.kpcn": "",
    "parity.arrow": "",
    "undo.cie": "",
    "braces.pseudo": "int n :: 1",
    "data.arrow": "ARROW1\0\0",
    "pointer.cie": "TYPE Link = ^INTEGER\n",
    "wrong.cie": "OUTPUT Missing\n",
  };
  const { code, scenario } = session(files, "Yes, I trust");
  const answer = async (line: string) => {
    await eventually(async () => assert(await code.page.$(".repl-input-wrapper :focus")));
    await code.type(`${line}\n`);
  };

  scenario("typing keeps each Enter, indents, outdents and makes arrows", async () => {
    await code.open("wrong.cie");
    await code.sees(STATUS, problems(1, 0));
    await code.open("ages.cie");
    await code.type(keysFor(AGES));
    await code.saves("ages.cie", AGES);
  });

  scenario("where indentation ends a block, else moves out and Backspace closes it", async () => {
    await code.open("parity.arrow");
    await code.type("VARS:\nn: int\n");
    await code.press("Backspace");
    await code.type('if n = 0:\nn <- 1\nelse:\nprint("odd")\n');
    await code.press("Backspace");
    await code.type("print(n)");
    await code.saves("parity.arrow", 'VARS:\n    n: int\nif n = 0:\n    n ← 1\nelse:\n    print("odd")\nprint(n)');
  });

  scenario("one undo takes an arrow back", async () => {
    await code.open("undo.cie");
    await code.type("Count <-");
    await code.sees(".view-line", /Count ←/);
    await code.press("Control", "z");
    await code.saves("undo.cie", "Count <-");
  });

  scenario("a .pseudo file is commented in its own dialect", async () => {
    await code.open("braces.pseudo");
    await code.press("Control", "Slash");
    await code.saves("braces.pseudo", "## int n :: 1");
  });

  scenario("Run takes input in a terminal, and starts again", async () => {
    await code.open(AWKWARD);
    await code.button("Run");
    await code.sees(TERMINAL, /Mark\?/);
    await code.type("77\n");
    await code.sees(TERMINAL, /77\s+<b>Mark\?/);
    await code.button("Run");
    await code.sees(TERMINAL, /^\s*<b>Mark\?\s*$/);
    await code.type("3\n4\n");
    await code.sees(TERMINAL, /Total 7/);
  });

  scenario("the trace table asks for input", async () => {
    await code.open(AWKWARD);
    await code.button("Trace Table");
    await code.sees(".quick-input-title", /Trace table/);
    await code.type("-5, 47\n");
    await code.view("td", /<b>Mark\?.*\|42\|.*Total 42/);
  });

  scenario("charts follow the theme and each save", async () => {
    await code.open(AWKWARD);
    await code.button("Structure Chart");
    await code.view(".module", /Add/);
    await code.button("Flowchart");
    const chart = await code.view(".input-output", /<b>Mark\?/);
    const ink = () => chart.$eval("text", (it) => getComputedStyle(it).fill);
    const light = await ink();
    code.configure({ "workbench.colorTheme": "Default Dark Modern" });
    await eventually(async () => assert.notEqual(await ink(), light));
    await code.click(".editor-instance .view-lines");
    await code.press("Control", "End");
    await code.type("OUTPUT 99");
    await code.press("Control", "s");
    await code.view(".input-output", /OUTPUT 99/);
  });

  scenario("F5 stops at a breakpoint, takes input and steps back", async () => {
    const stoppedAt = (line: number) => code.sees(".debug-call-stack .line-number", new RegExp(`^${line}:`));
    await code.open(AWKWARD);
    await code.click(".view-line", "Total + More");
    await code.press("F9");
    await code.press("F5");
    await stoppedAt(6);
    await answer("30");
    await stoppedAt(12);
    await code.sees(".debug-variables .expression", /More\W+30/);
    await code.screenshot("paused");
    await code.click('.debug-toolbar [aria-label^="Step Back"]');
    await stoppedAt(7);
    await code.command("Remove All Breakpoints");
    await code.press("F5");
    await stoppedAt(6);
    await answer("12");
    await code.sees(".repl .value", /Total 42/);
  });

  scenario("Ctrl+F5 runs with no launch.json, and takes input", async () => {
    await code.open("ages.cie");
    await code.press("Control", "F5");
    await answer("-40");
    await code.sees(".repl .value", /^0$/m);
    await code.saves("ages.cie", AGES);
  });

  scenario("F5 shows a program's errors in the console, with no dialog", async () => {
    await code.open("wrong.cie");
    await code.press("F5");
    await code.sees(".repl .value", /no variable called `Missing`/);
    // A dialog would take these keys.
    await code.command("View: Show Explorer");
    assert.deepEqual(await code.texts(".monaco-dialog-box"), []);
  });

  scenario("the syllabus and strictness reach the server and the terminal", async () => {
    await code.open("pointer.cie");
    await code.sees(STATUS, problems(0, 0));
    code.configure({ "pseudo.syllabus": "0478", "pseudo.strict": true });
    await code.sees(STATUS, problems(1, 0));
    await code.button("Run");
    await code.sees(TERMINAL, /error\[[^]*0478/);
    code.configure({ "pseudo.syllabus": "0478" });
    await code.sees(STATUS, problems(0, 1));
  });

  scenario("without the command there is one message, and typing is still helped", async () => {
    code.configure({ "pseudo.path": "/no/such/pseudo" });
    await code.sees(NOTICES, /need the pseudo command/);
    assert.equal((await code.texts(NOTICES)).length, 1);
    await code.open("arms.kpcn");
    const arms = "IF a:\n    b()\nELSE:\n    c()";
    await code.type(keysFor(arms));
    await code.saves("arms.kpcn", arms);
    await code.open("alone.cie");
    await code.type(keysFor(AGES));
    await code.saves("alone.cie", AGES);
    const colours = await code.page.$$eval(".view-line span span", (all) =>
      all.map((it) => getComputedStyle(it).color),
    );
    assert(new Set(colours).size >= 4);
  });

  scenario("a new path needs no reload", async () => {
    await code.open("wrong.cie");
    code.configure({ "pseudo.path": process.env.PSEUDO });
    await code.sees(STATUS, problems(1, 0));
  });

  scenario("an Apache Arrow file is not taken for a program", async () => {
    await code.click(".explorer-folders-view .monaco-list-row", "data.arrow");
    await code.click(".monaco-button", "Open Anyway");
    await code.click(".quick-input-list .monaco-list-row", "Text Editor");
    await code.sees(STATUS, /Binary/);
  });
});

describe("in Restricted Mode", () => {
  const files = {
    "sum.cie": SUM,
    "wrong.cie": "OUTPUT Missing\n",
    ".vscode/settings.json": JSON.stringify({ "pseudo.path": "/no/such/pseudo" }),
  };
  const { code, scenario } = session(files, "No, I don't trust");

  scenario("programs are checked and drawn, but not run", async () => {
    await code.open("wrong.cie");
    await code.sees(STATUS, /Restricted Mode[^]*Cambridge pseudocode|Cambridge pseudocode[^]*Restricted Mode/);
    await code.sees(STATUS, problems(1, 0));
    await code.open("sum.cie");
    await code.button("Flowchart");
    await code.view(".input-output", /INPUT Mark/);
    assert.deepEqual(await code.texts(".unicode-highlight"), [], "the arrows are marked as suspicious");
    await code.button("Run");
    await code.sees(NOTICES, /do not run in Restricted Mode/);
    assert.deepEqual(await code.texts(TERMINAL), []);
  });

  scenario("the folder cannot choose the command, even once it is trusted", async () => {
    await code.command("Workspaces: Manage Workspace Trust");
    await code.click(".workspace-trust-editor .monaco-button", "Trust");
    await eventually(async () => assert.doesNotMatch((await code.texts(STATUS)).join(), /Restricted Mode/));
    await code.open("sum.cie");
    await code.button("Run");
    await code.sees(TERMINAL, /Mark\?/);
  });
});
