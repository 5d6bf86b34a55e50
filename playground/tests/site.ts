/** Serves the built site from a sub-path with no special headers, and drives it in Chromium. */

import assert from "node:assert/strict";
import { once } from "node:events";
import { existsSync } from "node:fs";
import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { delimiter, extname, join } from "node:path";
import { after, before, test } from "node:test";
import { setTimeout as sleep } from "node:timers/promises";
import { fileURLToPath } from "node:url";
import { deflateSync } from "node:zlib";
import { type Browser, type BrowserContextOptions, chromium, type Page } from "playwright-core";

const DIST = fileURLToPath(new URL("../dist", import.meta.url));
const BASE = "/class/pseudo/";
const PATIENCE_MS = 30_000;
const TYPES: Record<string, string> = {
  ".html": "text/html",
  ".js": "text/javascript",
  ".css": "text/css",
  ".svg": "image/svg+xml",
};

const server = createServer(({ url = "" }, response) => {
  if (!url.startsWith(BASE)) return void response.writeHead(404).end();
  const file = join(DIST, url.slice(BASE.length) || "index.html");
  readFile(file).then(
    (bytes) =>
      response.writeHead(200, { "Content-Type": TYPES[extname(file)] ?? "application/octet-stream" }).end(bytes),
    () => response.writeHead(404).end(),
  );
});
let browser: Browser;
let origin: string;

before(async () => {
  await once(server.listen(0, "127.0.0.1"), "listening");
  origin = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
  const onPath = (process.env.PATH ?? "").split(delimiter).map((folder) => join(folder, "chromium"));
  const executablePath = process.env.CHROMIUM ?? onPath.find((path) => existsSync(path));
  assert(executablePath, "put chromium on PATH, or set CHROMIUM");
  browser = await chromium.launch({ executablePath, args: ["--disable-gpu", "--disable-quic"] });
});

after(async () => {
  server.close();
  await browser.close();
});

/** A test in a fresh profile, which also fails on any uncaught error or any request to another place. */
export function scenario(name: string, body: (tab: Tab) => Promise<void>, options: BrowserContextOptions = {}): void {
  test(name, async () => {
    const context = await browser.newContext(options);
    context.setDefaultTimeout(PATIENCE_MS);
    const faults: string[] = [];
    context.on("weberror", (error) => faults.push(String(error.error())));
    context.on("console", (message) => {
      if (message.text().includes("Content Security Policy")) faults.push(message.text());
    });
    context.on("request", (request) => {
      const url = request.url();
      if (![origin + BASE, `blob:${origin}/`, "data:"].some((own) => url.startsWith(own))) faults.push(url);
    });
    try {
      await body(new Tab(await context.newPage()));
      assert.deepEqual(faults, []);
    } finally {
      await context.close();
    }
  });
}

/** Makes a link by the documented format, without the playground's code. */
export function linkTo(dialect: string, text: string, files: Record<string, string> = {}): string {
  const listed = Object.entries(files).map(([name, it]) => ({ name, base64: Buffer.from(it).toString("base64") }));
  const json = JSON.stringify({ version: 1, name: "Linked", dialect, text, files: listed });
  return `#v1=${deflateSync(json).toString("base64url")}`;
}

/** Waits for something to be as expected. */
export async function becomes<T>(read: () => Promise<T>, expected: T | RegExp): Promise<void> {
  for (const deadline = Date.now() + PATIENCE_MS; ; await sleep(30)) {
    const actual = await read();
    try {
      return expected instanceof RegExp ? assert.match(String(actual), expected) : assert.deepEqual(actual, expected);
    } catch (error) {
      if (Date.now() > deadline) throw error;
    }
  }
}

export class Tab {
  constructor(readonly page: Page) {}

  async visit(fragment = ""): Promise<void> {
    await this.page.goto("about:blank");
    await this.page.goto(origin + BASE + fragment);
    await this.page.waitForSelector("#app:not([inert])");
  }

  async reload(): Promise<void> {
    await this.page.reload();
    await this.page.waitForSelector("#app:not([inert])");
  }

  async another(): Promise<Tab> {
    const tab = new Tab(await this.page.context().newPage());
    await tab.visit();
    return tab;
  }

  texts(selector: string): Promise<string[]> {
    return this.page.locator(selector).allTextContents();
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

  holds(...lines: string[]): Promise<void> {
    return this.lists(".cm-line", lines);
  }

  /** Presses a button, and waits for the status that it should lead to. */
  async press(id: string, status: string | RegExp): Promise<void> {
    await this.page.click(`#${id}`);
    await this.shows("#status", status);
  }

  async answer(line: string): Promise<void> {
    await this.shows("#status", "Waiting for input");
    const answered = (await this.texts("#output .input")).length;
    await this.page.fill("#input", line);
    await this.page.keyboard.press("Enter");
    await becomes(async () => (await this.texts("#output .input")).length, answered + 1);
  }

  async replaceText(text: string): Promise<void> {
    await this.page.focus(".cm-content");
    await this.page.keyboard.press("ControlOrMeta+a");
    await this.page.keyboard.insertText(text);
    await this.holds(...text.split("\n"));
  }

  storage(): Promise<Record<string, string>> {
    return this.page.evaluate(() => ({ ...localStorage }));
  }
}
