/** One tab of a browser, with what a visitor does and sees in it. Selectors are CSS, and `::-p-text(…)`. */

import assert from "node:assert/strict";
import { writeFile } from "node:fs/promises";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { isDeepStrictEqual } from "node:util";
import axe from "axe-core";
import type { BrowserContext, ElementHandle, KeyInput, Page } from "puppeteer-core";
import type { Site } from "./server.ts";

/** Only a test that fails waits this long. */
export const PATIENCE_MS = Number(process.env.PATIENCE_MS ?? 90_000);
const TOUCH = { hasTouch: true, isMobile: true };

export const SCREENS = {
  chromebook: { width: 1366, height: 650 },
  projector: { width: 960, height: 475 },
  frame: { width: 700, height: 400 },
  phone: { width: 390, height: 844, ...TOUCH },
  landscape: { width: 844, height: 390, ...TOUCH },
};

export interface Options {
  screen?: keyof typeof SCREENS;
  /** Only Chromium can pretend that the device is dark. */
  isDark?: boolean;
  /** Runs the scenario in Firefox too. */
  firefox?: boolean;
  /** Otherwise it is withheld, since keeping the whole site would slow every test. */
  hasServiceWorker?: boolean;
}

interface Profile {
  context: BrowserContext;
  site: Site;
  /** For files that are uploaded. */
  folder: string;
  options: Options;
  faults: string[];
}

/** Waits for something to be as expected. */
export async function becomes<T>(read: () => T | Promise<T>, expected: T | RegExp): Promise<void> {
  const deadline = Date.now() + PATIENCE_MS;
  const isExpected = (it: T) =>
    expected instanceof RegExp ? expected.test(String(it)) : isDeepStrictEqual(it, expected);
  let actual = await read();
  while (!isExpected(actual) && Date.now() < deadline) actual = await sleep(30).then(read);
  if (expected instanceof RegExp) assert.match(String(actual), expected);
  else assert.deepEqual(actual, expected);
}

export class Tab {
  private constructor(
    readonly page: Page,
    private readonly profile: Profile,
  ) {}

  static async open(profile: Profile): Promise<Tab> {
    const { context, site, options, faults } = profile;
    const page = await context.newPage();
    page.setDefaultTimeout(PATIENCE_MS);
    await page.setViewport(SCREENS[options.screen ?? "chromebook"]);
    if (options.isDark) await page.emulateMediaFeatures([{ name: "prefers-color-scheme", value: "dark" }]);
    if (!options.hasServiceWorker) await page.evaluateOnNewDocument("delete Navigator.prototype.serviceWorker");
    page.on("pageerror", (error) => faults.push(String(error)));
    page.on("console", (message) => /Content.Security.Policy/.test(message.text()) && faults.push(message.text()));
    page.on("request", (request) => {
      const url = request.url();
      if (![site.url, "blob:", "data:", "file:", "about:"].some((own) => url.startsWith(own))) faults.push(url);
    });
    return new Tab(page, profile);
  }

  get site(): Site {
    return this.profile.site;
  }

  async visit(fragment = ""): Promise<void> {
    if (this.page.url() !== "about:blank") await this.page.goto("about:blank");
    await this.page.goto(this.site.url + fragment);
    await this.isReady();
  }

  async reload(): Promise<void> {
    await this.page.reload();
    await this.isReady();
  }

  async isReady(): Promise<void> {
    await becomes(() => this.attribute("#app", "data-module"), "ready");
  }

  async another(fragment = ""): Promise<Tab> {
    const tab = await Tab.open(this.profile);
    await tab.visit(fragment);
    return tab;
  }

  // Ways to keep a test from racing the page.

  /** From the next visit, the page's long timers never fire, such as the one that gives up on a worker. */
  async holdLongTimers(): Promise<void> {
    await this.page.evaluateOnNewDocument(`{
      const set = setTimeout;
      globalThis.setTimeout = (act, ms) => (ms >= 2000 ? 0 : set(act, ms));
    }`);
  }

  /** `alter` is the source of a function from each request for a worker to the one to send, or to nothing. */
  async alterRequests(alter: string): Promise<void> {
    await this.page.evaluate(`{
      const post = (globalThis.plainPost ??= Worker.prototype.postMessage);
      Worker.prototype.postMessage = function (request) {
        const altered = (${alter})(request);
        if (altered) post.call(this, altered);
      };
    }`);
  }

  /** Waits until the problems that are listed are those of the present text. */
  isChecked(): Promise<void> {
    return becomes(() => this.attribute("#problems", "aria-busy"), "false");
  }

  // What it shows.

  texts(selector: string): Promise<string[]> {
    return this.page.evaluate(
      (it) => [...document.querySelectorAll(it)].map(({ textContent }) => textContent),
      selector,
    );
  }

  /** Empty if there is no such element or attribute. */
  attribute(selector: string, name: string): Promise<string> {
    return this.page.evaluate((it, name) => document.querySelector(it)?.getAttribute(name) ?? "", selector, name);
  }

  async value(selector: string): Promise<string> {
    await this.page.waitForSelector(selector);
    return this.page.$eval(selector, (field) => (field as HTMLInputElement).value);
  }

  shows(selector: string, expected: string | RegExp): Promise<void> {
    return becomes(async () => (await this.texts(selector)).join(""), expected);
  }

  lists(selector: string, expected: string[]): Promise<void> {
    return becomes(() => this.texts(selector), expected);
  }

  prints(expected: string | RegExp): Promise<void> {
    return this.shows("#output .output", expected);
  }

  failsWith(code: string): Promise<void> {
    return becomes(() => this.attribute("#errors .problem", "data-code"), code);
  }

  holds(...lines: string[]): Promise<void> {
    return this.lists(".cm-line", lines);
  }

  /** Waits until all of an element can be seen without scrolling. */
  async hasInView(selector: string): Promise<void> {
    const isInView = async () => {
      const element = await this.page.$(selector);
      const isShown = await element?.evaluate((it) => it.isConnected && it.checkVisibility());
      return { [selector]: isShown && (await element?.isIntersectingViewport({ threshold: 0.97 })) };
    };
    await becomes(isInView, { [selector]: true });
  }

  storage(): Promise<Record<string, string>> {
    return this.page.evaluate(() => Object.fromEntries(Object.entries<string>(localStorage)));
  }

  /** Fails if axe-core finds anything serious in the page as it is now. */
  async isAccessible(): Promise<void> {
    if (!(await this.page.evaluate(() => "axe" in window))) await this.page.evaluate(axe.source);
    const { violations } = (await this.page.evaluate('axe.run({ resultTypes: ["violations"] })')) as axe.AxeResults;
    const serious = violations.filter(({ impact }) => impact === "serious" || impact === "critical");
    assert.deepEqual(
      serious.flatMap(({ id, nodes }) => nodes.map((it) => `${id}: ${it.html} ${it.failureSummary}`)),
      [],
    );
  }

  // What a visitor does.

  click(selector: string): Promise<void> {
    return this.page.locator(selector).click();
  }

  /** Presses a button, and waits for the status that it should lead to. */
  async press(id: string, status: string | RegExp): Promise<void> {
    await this.click(`#${id}`);
    await this.shows("#status", status);
  }

  /** Presses one of the header's commands, which may be folded into its menu. */
  async command(id: string): Promise<void> {
    if (await this.page.$(`#file-menu #${id}`)) await this.click("#file");
    await this.click(`#${id}`);
  }

  async pickDialect(name: string): Promise<void> {
    await this.click("#dialect");
    await this.click(`#dialect-${name}`);
  }

  breakAt(line: number): Promise<void> {
    return this.click(
      `::-p-xpath(//*[contains(@class, "cm-gutterElement")][.="${line}"][not(contains(@style, "hidden"))])`,
    );
  }

  /** Each is like `Enter` or `Control+Shift+Enter`. */
  async keys(...chords: string[]): Promise<void> {
    for (const chord of chords) {
      const keys = chord.split("+") as KeyInput[];
      for (const key of keys) await this.page.keyboard.down(key);
      for (const key of keys.reverse()) await this.page.keyboard.up(key);
    }
  }

  type(text: string): Promise<void> {
    return this.page.keyboard.type(text);
  }

  /** Pastes into whatever has the focus. */
  paste(text: string): Promise<void> {
    return this.page.evaluate((text) => {
      const clipboardData = new DataTransfer();
      clipboardData.setData("text/plain", text);
      const event = Object.defineProperty(new Event("paste", { bubbles: true, cancelable: true }), "clipboardData", {
        value: clipboardData,
      });
      if (document.activeElement?.dispatchEvent(event)) document.execCommand("insertText", false, text);
    }, text);
  }

  /** Replaces a field's text. */
  async fill(selector: string, text: string): Promise<void> {
    await this.page.waitForSelector(selector, { visible: true });
    await this.page.focus(selector);
    await this.keys("Control+a");
    await (text === "" ? this.keys("Backspace") : this.paste(text));
  }

  async replaceText(text: string): Promise<void> {
    await this.fill(".cm-content", text);
    await this.holds(...text.split("\n"));
  }

  async answer(line: string): Promise<void> {
    await this.shows("#status", "Waiting for input");
    await this.fill("#input", line);
    const answered = (await this.texts("#output .input")).length;
    await this.keys("Enter");
    await becomes(async () => (await this.texts("#output .input")).length, answered + 1);
  }

  /** Puts a file on the visitor's disk, and gives its path. */
  async saveFile(name: string, content: string | Uint8Array): Promise<string> {
    const path = join(this.profile.folder, name);
    await writeFile(path, content);
    return path;
  }

  /** Gives files to an `<input type="file">`. */
  async upload(selector: string, files: Record<string, string | Uint8Array>): Promise<void> {
    const paths = await Promise.all(Object.entries(files).map((file) => this.saveFile(...file)));
    const field = (await this.page.waitForSelector(selector)) as ElementHandle<HTMLInputElement>;
    await field.uploadFile(...paths);
  }

  /** Drops files on the page. */
  drop(files: Record<string, string>): Promise<void> {
    return this.page.evaluate((files) => {
      const dataTransfer = new DataTransfer();
      for (const [name, text] of Object.entries(files)) dataTransfer.items.add(new File([text], name));
      document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true, cancelable: true }));
    }, files);
  }

  /** Drags a real file or folder on to the page, which only Chromium can be made to do. */
  async dropFromDisk(path: string): Promise<void> {
    const session = await this.page.createCDPSession();
    const data = { items: [], files: [path], dragOperationsMask: 1 };
    for (const type of ["dragEnter", "dragOver", "drop"] as const) {
      await session.send("Input.dispatchDragEvent", { type, x: 200, y: 200, data });
    }
  }

  /** Does something that makes the page download a file, and catches the file on its way out. */
  async download(act: () => Promise<void>): Promise<{ name: string; bytes: Buffer }> {
    await this.page.evaluate(`globalThis.downloaded = new Promise((resolve) => {
      HTMLAnchorElement.prototype.click = async function () {
        resolve({ name: this.download, bytes: [...new Uint8Array(await (await fetch(this.href)).arrayBuffer())] });
      };
    }), undefined`);
    await act();
    const { name, bytes } = (await this.page.evaluate("downloaded")) as { name: string; bytes: number[] };
    return { name, bytes: Buffer.from(bytes) };
  }
}
