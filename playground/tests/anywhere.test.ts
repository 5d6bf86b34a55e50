/** Slow networks, no network, updates, and the single file. */

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { HALVING } from "./questions.ts";
import { DIST } from "./server.ts";
import { becomes, linkTo, scenario, type Tab } from "./site.ts";

function isKept(tab: Tab): Promise<void> {
  return becomes(() => tab.page.evaluate(() => navigator.serviceWorker.controller?.state), "activated");
}

function cacheCount(tab: Tab): Promise<number> {
  return tab.page.evaluate(async () => (await caches.keys()).length);
}

/** The parts that are loaded on demand all work. */
async function hasEveryPart(tab: Tab): Promise<void> {
  await tab.replaceText("OUTPUT 6 * 7");
  await tab.press("run", "Finished");
  await tab.prints("42\n");
  await tab.click("#python-tab");
  await tab.shows("#python", /print/);
  await tab.click("#reference-tab");
  await tab.shows("#reference", /Loops/);
}

/** Uses the second module, to check an answer and to mark a class. It ends at the step that shares the question. */
async function hasMarking(tab: Tab): Promise<void> {
  await tab.click("#practise-link");
  await tab.click(".card ::-p-text(Ticket prices)");
  await tab.click("#check");
  await tab.shows("#score", /^0 of/);
  await tab.click("#teach-link");
  await tab.upload("#open-draft-input", { "question.toml": HALVING });
  await tab.click("#mark-tab");
  await tab.upload("#choose-work-input", { "ada.cie": "INPUT N\nOUTPUT N / 2" });
  await tab.lists("#marks .score", ["3 of 3"]);
  await tab.click("#hand-out-tab");
}

scenario("the module is asked for with the page, and one can type and press Run before it comes", async (tab) => {
  const releases = new Map<string, () => void>();
  tab.site.intercept = (path, bytes) => {
    const held = /\/index-.*\.js$|\.bin$/.test(path) && /\w+$/.exec(path)?.[0];
    return held && !releases.has(held) ? new Promise((resolve) => releases.set(held, () => resolve(bytes))) : bytes;
  };
  const going = tab.page.goto(tab.site.url, { waitUntil: "domcontentloaded" });
  await becomes(() => [...releases.keys()].sort(), ["bin", "js"]);
  releases.get("js")?.();
  await going;
  await tab.replaceText("OUTPUT 6 * 7");
  await tab.shows("#saved", "Saved");
  await tab.press("run", "Loading…");
  releases.get("bin")?.();
  await tab.prints("42\n");
});

scenario("a module that fails to come is reported, and the work is kept", async (tab) => {
  tab.site.intercept = (path, bytes) => (path.endsWith(".bin") ? Buffer.from("<html>Blocked") : bytes);
  await tab.page.goto(tab.site.url);
  await tab.shows("#console-empty", /could not be loaded/);
  await tab.replaceText("OUTPUT 1");
  // Each edit tries again, so the network is mended only as the page is reloaded.
  const blocking = tab.site.intercept;
  tab.site.intercept = (path, bytes) => {
    if (path === "index.html") tab.site.intercept = (_, it) => it;
    return blocking(path, bytes);
  };
  await Promise.all([tab.page.waitForNavigation(), tab.click("#retry")]);
  await tab.press("run", "Finished");
  await tab.prints("1\n");
});

scenario(
  "after one visit everything works with no network",
  async (tab) => {
    await tab.visit();
    await tab.replaceText("OUTPUT 1");
    await isKept(tab);
    tab.site.stop();
    await tab.reload();
    await tab.holds("OUTPUT 1");
    await hasEveryPart(tab);
    await tab.visit(linkTo("kpcn", "PRINT(2)"));
    await tab.press("run", "Finished");
    await hasMarking(tab);
  },
  { firefox: true, hasServiceWorker: true },
);

scenario(
  "the site can be installed",
  async (tab) => {
    await tab.visit();
    const { installabilityErrors } = await (await tab.page.createCDPSession()).send("Page.getInstallabilityErrors");
    assert.deepEqual(
      installabilityErrors.filter(({ errorId }) => errorId !== "in-incognito"),
      [],
    );
  },
  { hasServiceWorker: true },
);

scenario(
  "an update comes whole or not at all, waits to be asked for, and leaves other tabs working",
  async (tab) => {
    const isNew = (it: Tab) => it.page.evaluate(() => document.documentElement.lang === "en-NEW");
    const check = () =>
      tab.page.evaluate(async () => {
        const registration = await (await navigator.serviceWorker.ready).update();
        while (registration.installing) await new Promise((resolve) => setTimeout(resolve, 50));
        return registration.waiting !== null;
      });
    await tab.visit();
    await tab.replaceText("OUTPUT 1");
    await isKept(tab);
    const other = await tab.another();

    // The next version has another page, lacks the old one's scripts for panels, and has one new file.
    let isUploaded = false;
    tab.site.intercept = (path, bytes) => {
      if (path === "service-worker.js") {
        const script = bytes.toString().replace('"id":"', '"id":"new').replace('lang=\\"en', "$&-NEW");
        return Buffer.from(
          script.replace(/"assets\/panel-[^"]*",/g, "").replace('"files":[', '$&"manifest.webmanifest",'),
        );
      }
      if (path.includes("panel-") || !isUploaded) throw new Error("no such file");
      return bytes;
    };
    await tab.page.bringToFront();
    assert.equal(await check(), false);
    isUploaded = true;
    await becomes(check, true);
    await tab.reload();
    assert.equal(await isNew(tab), false);

    await tab.shows("#notice", /new version/);
    await Promise.all([tab.page.waitForNavigation(), tab.click("#notice .primary")]);
    await tab.isReady();
    assert.equal(await isNew(tab), true);
    await tab.holds("OUTPUT 1");
    await other.page.bringToFront();
    assert.equal(await isNew(other), false);
    await hasEveryPart(other);
    assert.equal(await cacheCount(tab), 2);
    await other.page.close();
    // Old versions are cleared as a page loads, and the browser may be slow to forget the closed tab.
    await becomes(() => tab.reload().then(() => cacheCount(tab)), 1);
  },
  { hasServiceWorker: true },
);

scenario(
  "pseudo.html works by itself from disk",
  async (tab) => {
    await tab.page.goto(pathToFileURL(await tab.saveFile("pseudo.html", readFileSync(join(DIST, "pseudo.html")))).href);
    await tab.isReady();
    const policy = await tab.attribute('meta[http-equiv="Content-Security-Policy"]', "content");
    assert.match(policy, /^default-src 'none'; script-src 'sha256-[^']+' 'wasm-unsafe-eval';/);
    await hasEveryPart(tab);
    await tab.replaceText('OUTPUT "off"\nWHILE TRUE\nENDWHILE');
    await tab.click("#run");
    await tab.prints("off\n");
    await tab.press("stop", "Stopped");
    await tab.reload();
    await tab.holds('OUTPUT "off"', "WHILE TRUE", "ENDWHILE");
    await hasMarking(tab);
    await tab.shows("#no-link", /your own disk/);
    assert.deepEqual(tab.site.requests, []);
  },
  { firefox: true },
);
