/** Errors as cards, and input. */

import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { becomes, linkTo, scenario } from "./site.ts";

const OVERRUN = "DECLARE A : ARRAY[1:30] OF INTEGER\nFOR I ← 1 TO 31\n   OUTPUT I\n   A[I] ← I\nNEXT I";

for (const screen of ["chromebook", "phone", "projector", "frame", "landscape"] as const) {
  scenario(
    `a failure's headline is in view after much output, run or debugged: ${screen}`,
    async (tab) => {
      await tab.visit(linkTo("cie", OVERRUN));
      await tab.press("run", "Failed");
      await tab.hasInView("#errors .headline");
      await tab.shows("#errors .headline", /Line 4 .*31/);
      await tab.click("#debug");
      await tab.lists("#errors", []);
      await tab.click('#continue:not([aria-disabled="true"])');
      await tab.hasInView("#errors .headline");
    },
    { screen },
  );
}

scenario(
  "an error has no terminal text, is explained, is fixed by a button, and is then marked as old",
  async (tab) => {
    await tab.visit(linkTo("cie", "IF 1 < 2 THEN\n   OUTPUT 1\nOUTPUT 2"));
    await tab.press("run", "Cannot run");
    await tab.shows("#errors .fix", "Add ENDIF");
    assert.doesNotMatch((await tab.texts(".problem")).join(), /`|pseudo explain|error\[|-->/);
    await tab.click("#errors .explain");
    const folder = new URL("../../crates/pseudo/src/explain/", import.meta.url);
    const pages = readdirSync(folder).map((name) => readFileSync(new URL(name, folder), "utf8"));
    const [, summary = ""] = /## unclosed-block\n\n(.*)/.exec(pages.join("")) ?? [];
    await tab.shows("#explanation p:first-of-type", summary.replaceAll("`", ""));
    await tab.isAccessible();
    await tab.keys("Escape");
    await tab.click("#errors .fix");
    await tab.holds("IF 1 < 2 THEN", "   OUTPUT 1", "ENDIF", "OUTPUT 2");
    await tab.shows("#errors.stale", /changed the program since/);
    await tab.lists("#errors .fix", []);
  },
  { firefox: true },
);

scenario("a missing file is looked for among the program's files", async (tab) => {
  await tab.visit(linkTo("cie", 'OPENFILE "score.txt" FOR READ', { "scores.txt": "1" }));
  await tab.press("run", "Failed");
  await tab.shows("#errors .advice", /Files tab has scores\.txt\./);
  await tab.click("#show-files");
  await tab.shows("#file-list b", "scores.txt");
});

const ADDING = "DECLARE A, B : INTEGER\nINPUT A\nINPUT B\nOUTPUT A + B";

scenario(
  "the prompt says what is asked for, and a line that cannot fit is queried, and can be retyped",
  async (tab) => {
    await tab.visit(linkTo("cie", ADDING));
    await tab.click("#run");
    await tab.shows("#asked", "Line 2 asks for A (INTEGER)");
    await tab.answer("5");
    await tab.shows("#asked", "Line 3 asks for B (INTEGER)");
    await tab.type("ten\n");
    await tab.shows("#doubt", /not a whole number/);
    await tab.keys("Enter");
    await tab.failsWith("invalid-input");
    await tab.click("#retype");
    await tab.answer("10");
    await tab.prints("15\n");
  },
);

scenario(
  "input can be given again after an edit, or prepared, and is then saved and shared",
  async (tab) => {
    await tab.visit(linkTo("cie", ADDING));
    await tab.click("#run");
    await tab.answer("5");
    await tab.answer("7");
    await tab.replaceText(ADDING.replace("+", "*"));
    await tab.click("#again");
    await tab.prints("35\n");
    await tab.click("#prepare");
    await tab.click("#keep-input");
    await becomes(() => tab.value("#prepared"), "5\n7\n");
    await tab.fill("#prepared", "3");
    await tab.reload();
    await tab.command("share");
    await tab.visit(new URL(await tab.value("#link")).hash);
    await tab.click("#run");
    await tab.answer("4");
    await tab.prints("12\n");
  },
  { firefox: true },
);
