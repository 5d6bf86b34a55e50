/** The panes on each screen, the keyboard, printing, and accessibility. */

import assert from "node:assert/strict";
import { setTimeout as sleep } from "node:timers/promises";
import { sample } from "./questions.ts";
import { becomes, linkTo, scenario, SCREENS, type Tab } from "./site.ts";

function size(tab: Tab, selector: string, side: "width" | "height"): Promise<number> {
  return tab.page.$eval(selector, (it, side) => Math.round(it.getBoundingClientRect()[side]), side);
}

async function middleOf(tab: Tab, selector: string): Promise<[x: number, y: number]> {
  return tab.page.$eval(selector, (it): [number, number] => {
    const { x, y, width, height } = it.getBoundingClientRect();
    return [x + width / 2, y + height / 2];
  });
}

scenario(
  "on every screen the controls, a long line and the output are in view",
  async (tab) => {
    await tab.visit(linkTo("cie", `OUTPUT "Hello" // ${"and so on, ".repeat(12)}`));
    await tab.press("run", "Finished");
    for (const { width, height } of [...Object.values(SCREENS), { width: 320, height: 600 }]) {
      await tab.page.setViewport({ ...SCREENS.phone, width, height });
      for (const it of ["#run", "#format", "#maximise-editor", "#dialect", "#help", ".cm-line", "#output"])
        await tab.hasInView(it);
      await becomes(() => tab.page.$eval("html", (it) => [it.scrollWidth, it.scrollHeight]), [width, height]);
    }
  },
  { screen: "phone" },
);

scenario(
  "the mouse and the keys move a divider, which stays put; a pane can be maximised",
  async (tab) => {
    const { mouse } = tab.page;
    const editorTakes = () => size(tab, "#editor-pane", "width").then((width) => Math.round(width / 135));
    await tab.visit(linkTo("cie", "OUTPUT 1"));
    await mouse.move(...(await middleOf(tab, "#side-divider")));
    await mouse.down();
    await mouse.move(410, 300, { steps: 3 });
    await mouse.up();
    await becomes(editorTakes, 3);
    await tab.page.focus("#side-divider");
    await tab.keys("ArrowRight", "ArrowRight");
    await tab.reload();
    await becomes(editorTakes, 4);
    await tab.click("#maximise-editor");
    await becomes(editorTakes, 10);
    await tab.press("run", "Finished");
    await tab.hasInView("#output");
  },
  { firefox: true },
);

scenario(
  "on a phone a finger moves the divider, and a fix is in view above the keyboard",
  async (tab) => {
    const { touchscreen } = tab.page;
    await tab.visit(linkTo("cie", "IF 1 < 2 THEN\n   OUTPUT 1"));
    const [x, y] = await middleOf(tab, "#side-divider");
    const before = await size(tab, "#editor-pane", "height");
    await touchscreen.touchStart(x, y);
    await touchscreen.touchMove(x, y + 100);
    // A finger that leaves at speed is a fling, and the next tap would only stop it.
    await sleep(300);
    await touchscreen.touchMove(x, y + 101);
    await touchscreen.touchEnd();
    await becomes(async () => Math.round(((await size(tab, "#editor-pane", "height")) - before) / 20), 5);
    await tab.page.focus(".cm-content");
    await tab.page.setViewport({ ...SCREENS.phone, height: 430 });
    await tab.page.waitForSelector("#side-pane", { hidden: true });
    await tab.hasInView(".fix");
    await tab.hasInView(".cm-line");
    await tab.page.tap(".fix");
    await tab.holds("IF 1 < 2 THEN", "   OUTPUT 1", "ENDIF");
    await tab.page.tap("#run");
    await tab.hasInView("#output .output");
  },
  { screen: "phone" },
);

scenario(
  "tabs that do not fit are in a list",
  async (tab) => {
    await tab.visit();
    await tab.click('[aria-label="Panels, as a list"]');
    await tab.click(".menu:popover-open .item:last-child");
    await tab.hasInView('#reference-tab[aria-selected="true"]');
  },
  { screen: "frame" },
);

scenario("settings of version 1 are read, and the text's size can be changed", async (tab) => {
  const fontSize = () => tab.page.$eval(".cm-line", (it) => getComputedStyle(it).fontSize);
  const settings = sample("settings-v1.json");
  await tab.visit();
  await tab.page.evaluate((json) => localStorage.setItem("pseudo:settings", json), settings);
  await tab.reload();
  await becomes(fontSize, "18px");
  await tab.shows("#dialect", "Cambridge · 9618 · strict");
  assert.equal(await tab.attribute("html", "data-theme"), "dark");
  assert.equal(await tab.attribute("#side-divider", "aria-valuenow"), "40");
  await tab.click("#appearance");
  await tab.click("#larger");
  await becomes(fontSize, "21px");
  const height = (selector: string) => size(tab, selector, "height");
  await becomes(async () => (await height(".cm-gutterElement:last-child")) - (await height(".cm-line:last-child")), 0);
});

scenario("Tab passes through the editor without changing it, until something is typed", async (tab) => {
  await tab.holdLongTimers();
  await tab.visit(linkTo("cie", "OUTPUT 1"));
  await tab.keys("Tab", "Enter");
  await tab.page.waitForSelector(".cm-content:focus");
  await tab.page.focus("#maximise-editor");
  await tab.keys("Tab");
  await tab.shows("#editor-hint:not([hidden])", /Tab to move on/);
  await tab.keys("Tab", "Tab", "Tab");
  await tab.holds("OUTPUT 1");
  await tab.shows("#saved", "");
  await tab.click(".cm-line");
  await tab.keys("Tab");
  await tab.holds("   OUTPUT 1");
  await tab.shows("#editor-hint:not([hidden])", /Escape/);
  await tab.keys("Control+s");
  const { name, bytes } = await tab.download(() => tab.click("#notice .primary"));
  assert.deepEqual([name, bytes.toString()], ["Linked.cie", "   OUTPUT 1"]);
});

scenario("printing takes every line of the program and of its output", async (tab) => {
  await tab.visit(linkTo("cie", Array.from({ length: 200 }, (_, at) => `OUTPUT ${at}`).join("\n")));
  await tab.press("run", "Finished");
  const pdf = Buffer.from(await tab.page.pdf({ format: "A4", tagged: false }));
  const pages = pdf.toString("latin1").match(/\/Type \/Page\b/g)?.length ?? 0;
  assert(pages >= 7 && pages <= 10, `400 lines took ${pages} pages`);
  await tab.page.emulateMediaType("print");
  await becomes(async () => (await tab.texts(".cm-line")).length, 200);
});

for (const options of [{}, { isDark: true }, { screen: "phone" as const }]) {
  scenario(
    `axe-core finds nothing serious: ${JSON.stringify(options)}`,
    async (tab) => {
      await tab.visit(
        linkTo("cie", "DECLARE N : INTEGER\nINPUT N\nOUTPUT 12 / N // share\nTotal = 1", { "a.txt": "1" }),
      );
      await tab.click("#run");
      await tab.shows("#problems", /Warning/);
      await tab.shows("#asked", /asks/);
      await tab.isAccessible();
      await tab.answer("0");
      await tab.failsWith("division-by-zero");
      await tab.click("#prepare");
      await tab.click("#dialect");
      await tab.isAccessible();
      await tab.keys("Escape");
      for (const [panel, content] of [
        ["python", "#python"],
        ["files", "#file-text"],
      ] as const) {
        await tab.click(`#${panel}-tab`);
        await tab.page.waitForSelector(content);
        await tab.isAccessible();
      }
      await tab.replaceText("OUTPUT 12 + 1");
      for (const dialog of ["examples", "programs", "share", "help"]) {
        await tab.command(dialog);
        await tab.page.waitForSelector("dialog[open]");
        await tab.isAccessible();
        await tab.keys("Escape");
      }
      await tab.click("#debug");
      await tab.page.waitForSelector(".line-next");
      await tab.isAccessible();
    },
    options,
  );
}
