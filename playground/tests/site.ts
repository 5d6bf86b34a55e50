/** Runs scenarios against the built site, in Chromium and Firefox. `BROWSERS=chromium` leaves Firefox out. */

import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import { after, test } from "node:test";
import { deflateSync } from "node:zlib";
import { type Browser, launch } from "puppeteer-core";
import { Site } from "./server.ts";
import { type Options, PATIENCE_MS, Tab } from "./tab.ts";

export { becomes, SCREENS, Tab } from "./tab.ts";

const CHROMIUM_FLAGS = [
  "--disable-gpu",
  "--disable-quic",
  // Each new window would load two pages for its address bar, which cost more than most scenarios.
  "--disable-features=WebUIOmniboxPopup,WebUIOmniboxAimPopup,WebUIOmniboxFullPopup",
  // Its sandbox will not start for root, as in a container.
  ...(process.getuid?.() === 0 ? ["--no-sandbox"] : []),
];

const LAUNCHERS = {
  chromium: () => launch({ executablePath: find("CHROMIUM", "chromium"), args: CHROMIUM_FLAGS, timeout: PATIENCE_MS }),
  firefox: () =>
    launch({ browser: "firefox", executablePath: find("FIREFOX", "firefox-esr", "firefox"), timeout: PATIENCE_MS }),
};
type BrowserName = keyof typeof LAUNCHERS;

const browsers: Partial<Record<BrowserName, Promise<Browser>>> = {};

after(() => Promise.all(Object.values(browsers).map(async (browser) => (await browser).close())));

function find(variable: string, ...names: string[]): string {
  const folders = (process.env.PATH ?? "").split(delimiter);
  const found = process.env[variable] ?? names.flatMap((name) => folders.map((it) => join(it, name))).find(existsSync);
  assert(found, `put ${names.join(" or ")} on PATH, or set ${variable}`);
  return found;
}

/** A test in a fresh profile, which also fails on any uncaught error or any request to another place. */
export function scenario(name: string, body: (tab: Tab) => Promise<void>, options: Options = {}): void {
  const wanted: BrowserName[] = options.firefox ? ["chromium", "firefox"] : ["chromium"];
  for (const browser of wanted.filter((it) => process.env.BROWSERS?.includes(it) ?? true)) {
    test(browser === "firefox" ? `${name}, in Firefox` : name, () => play(browser, body, options));
  }
}

async function play(name: BrowserName, body: (tab: Tab) => Promise<void>, options: Options): Promise<void> {
  const browser = await (browsers[name] ??= LAUNCHERS[name]());
  const folder = await mkdtemp(join(tmpdir(), "pseudo-"));
  const site = await new Site().start();
  const context = await browser.createBrowserContext();
  const faults: string[] = [];
  try {
    await body(await Tab.open({ context, site, folder, options, faults }));
    assert.deepEqual(faults, []);
  } finally {
    await context.close();
    site.stop();
    await rm(folder, { recursive: true });
  }
}

/** Makes a link by the documented format, without the playground's code. */
export function linkTo(dialect: string, text: string, files: Record<string, string> = {}): string {
  const listed = Object.entries(files).map(([name, it]) => ({ name, base64: Buffer.from(it).toString("base64") }));
  const json = JSON.stringify({ version: 1, name: "Linked", dialect, text, files: listed });
  return `#v1=${deflateSync(json).toString("base64url")}`;
}
