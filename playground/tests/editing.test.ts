/** Colours, problems, typing, and use by keyboard and on a phone. */

import assert from "node:assert/strict";
import { becomes, linkTo, scenario } from "./site.ts";

scenario("colours and underlines are placed rightly after an arrow and an emoji", async (tab) => {
  await tab.visit(linkTo("cie", 'DECLARE Greeting : STRING\nGreeting ← "🙂" & Greting // oops'));
  await tab.lists(".token-string", ['"🙂"']);
  await tab.lists(".token-comment", ["// oops"]);
  await tab.shows(".cm-lintRange-error", "Greting");
  await tab.click(".fix");
  await tab.holds("DECLARE Greeting : STRING", 'Greeting ← "🙂" & Greeting // oops');
  await tab.isChecked();
  await tab.lists("#problems .error", []);
});

scenario("an arrow can be typed three ways, and a comparison is left alone", async (tab) => {
  await tab.visit();
  await tab.click("#new");
  await tab.shows(".cm-placeholder", /Type a program/);
  await tab.type("A[1] <- 1\nIF A[1]<-1\nB ");
  await tab.keys("Alt+-");
  await tab.type("\nC ");
  await tab.click("#arrow");
  await tab.holds("A[1] ← 1", "IF A[1]<-1", "B ←", "C ←");
});

scenario("changing the dialect keeps one's own text, and checks it anew", async (tab) => {
  await tab.visit(linkTo("cie", "VAR n = 2 ^ 5\nPRINT(n)"));
  await tab.shows("#problems", /Error/);
  await tab.pickDialect("kpcn");
  await tab.lists("#problems li", []);
  await tab.press("run", "Finished");
  await tab.prints("32\n");
});

scenario("names are completed and explained", async (tab) => {
  await tab.visit(linkTo("cie", "DECLARE Quantity : INTEGER\n"));
  // The first movement only loads the help.
  await tab.page.locator(".token-keyword").hover();
  await tab.page.waitForSelector(".cm-content[aria-autocomplete]");
  await tab.page.locator(".token-variable").hover();
  await tab.shows(".hover", /Quantity.*INTEGER/);
  await tab.page.focus(".cm-content");
  await tab.keys("Control+End");
  await tab.type("OUTPUT Qua");
  await tab.click(".cm-completionLabel ::-p-text(Quantity)");
  await tab.holds("DECLARE Quantity : INTEGER", "OUTPUT Quantity");
  await tab.keys("Control+f");
  await tab.page.waitForSelector(".cm-search input:focus");
});

scenario("the Python tab follows the text", async (tab) => {
  await tab.visit(linkTo("kpcn", "PRINT(2 ^ 5)"));
  await tab.click("#python-tab");
  await tab.shows("#python", "print(2 ** 5)\n");
  await tab.replaceText("PRINT(");
  await tab.shows("#python-note", /Line 1 /);
  await tab.shows("#python", "");
});

scenario("the keyboard alone can debug, leave the editor and change tabs", async (tab) => {
  await tab.visit(linkTo("cie", "OUTPUT 1\nOUTPUT 2\nOUTPUT 3"));
  await tab.page.focus(".cm-content");
  await tab.keys("ArrowDown", "F9", "Control+Shift+Enter");
  await tab.shows(".line-next", "OUTPUT 2");
  await tab.keys("F7");
  await tab.prints("1\n2\n");
  await tab.keys("Control+.");
  await tab.shows("#status", "Stopped");
  await tab.keys("Escape", "Tab", "Tab", "ArrowRight");
  await tab.shows('[role="tab"][aria-selected="true"]:focus', "Trace table");
  await tab.holds("OUTPUT 1", "OUTPUT 2", "OUTPUT 3");
});

scenario(
  "on a phone nothing runs off the side, and the theme can be changed for good",
  async (tab) => {
    const background = () => tab.page.evaluate(() => getComputedStyle(document.body).backgroundColor);
    await tab.visit();
    await tab.page.tap("#debug");
    await tab.shows("#status", /^Step 1,/);
    assert.equal(await tab.page.evaluate(() => document.documentElement.scrollWidth), 390);
    await becomes(background, "rgb(15, 17, 23)");
    await tab.page.tap("#appearance");
    await tab.page.select("#theme", "light");
    await tab.reload();
    await becomes(background, "rgb(241, 242, 247)");
  },
  { screen: "phone", isDark: true },
);
