// VS Code with the packaged extension, in a fresh profile, and a person at its keyboard.

import assert from "node:assert/strict";
import { type ChildProcess, execFileSync, spawn } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";

import { type Browser, type Frame, type KeyInput, type Page, launch } from "puppeteer-core";

const ENTRY = path.join(process.env.CODE_SERVER ?? "", "out/node/entry.js");
/** Five keys a second. */
const KEY_MS = 200;
const PATIENCE_MS = 30_000;

const SETTINGS = {
  "telemetry.telemetryLevel": "off",
  "update.mode": "none",
  "extensions.autoCheckUpdates": false,
  "extensions.autoUpdate": false,
  "extensions.ignoreRecommendations": true,
  "workbench.enableExperiments": false,
  "workbench.startupEditor": "none",
  "workbench.tips.enabled": false,
  "security.workspace.trust.startupPrompt": "always",
  "files.autoSave": "off",
  "git.enabled": false,
  "remote.autoForwardPorts": false,
  "editor.minimap.enabled": false,
  // So that the terminal's text is in the page.
  "terminal.integrated.gpuAcceleration": "off",
};

/** Tries an assertion until it holds. */
export async function eventually<T>(check: () => Promise<T> | T): Promise<T> {
  for (const deadline = Date.now() + PATIENCE_MS; ; await sleep(250)) {
    try {
      return await check();
    } catch (error) {
      if (Date.now() > deadline) throw error;
    }
  }
}

export class Workbench {
  private readonly root = fs.mkdtempSync(path.join(os.tmpdir(), "pseudo-vscode-"));
  readonly folder = path.join(this.root, "class work");
  private server?: ChildProcess;
  private browser?: Browser;
  page!: Page;

  async start(files: Record<string, string>, trust: "Yes, I trust" | "No, I don't trust"): Promise<void> {
    for (const [name, text] of Object.entries(files)) write(path.join(this.folder, name), text);
    write(path.join(this.root, "User/settings.json"), JSON.stringify(SETTINGS));
    this.configure({});
    const profile = [ENTRY, "--config", path.join(this.root, "config.yaml"), "--user-data-dir", this.root];
    const env = { ...process.env, EXTENSIONS_GALLERY: "{}", XDG_DATA_HOME: this.root };
    execFileSync(process.execPath, [...profile, "--install-extension", "pseudo.vsix"], { env, stdio: "pipe" });

    const local = ["--bind-addr=127.0.0.1:0", "--auth=none", "--disable-proxy"];
    const quiet = ["--disable-telemetry", "--disable-update-check"];
    const server = (this.server = spawn(process.execPath, [...profile, ...local, ...quiet], { env }));
    let log = "";
    for (const stream of [server.stdout, server.stderr]) stream.on("data", (text) => (log += text));
    const address = await eventually(() => /http:\/\/127\.0\.0\.1:\d+/.exec(log)?.[0] ?? assert.fail(log));

    this.browser = await launch({
      executablePath: process.env.CHROMIUM ?? "/usr/bin/chromium",
      defaultViewport: { width: 1280, height: 800 },
      args: [
        "--disable-gpu",
        "--no-proxy-server",
        "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
        // Its sandbox will not start for root, as in a container.
        ...(process.getuid?.() === 0 ? ["--no-sandbox"] : []),
      ],
    });
    this.page = await this.browser.newPage();
    await this.page.goto(`${address}/?folder=${encodeURIComponent(this.folder)}`, { timeout: 4 * PATIENCE_MS });
    await this.click(".monaco-dialog-box .monaco-button", trust);
  }

  async stop(): Promise<void> {
    await this.browser?.close();
    if (this.server?.kill()) await new Promise((resolve) => this.server?.once("exit", resolve));
    fs.rmSync(this.root, { recursive: true, force: true, maxRetries: 5 });
  }

  /** Replaces the user's settings for this machine, which VS Code watches. */
  configure(settings: object): void {
    write(path.join(this.root, "Machine/settings.json"), JSON.stringify(settings));
  }

  /** The text of each element that a selector finds. */
  texts(selector: string, within: Page | Frame = this.page): Promise<string[]> {
    return within.$$eval(selector, (all) => all.map((it) => (it.textContent ?? "").replaceAll("\u00a0", " ")));
  }

  sees(selector: string, wanted: RegExp): Promise<void> {
    return eventually(async () => assert.match((await this.texts(selector)).join("\n"), wanted));
  }

  click(selector: string, text = ""): Promise<void> {
    return eventually(async () => {
      const at = (await this.texts(selector)).findIndex((it) => it.includes(text));
      await ((await this.page.$$(selector))[at] ?? assert.fail(`no ${selector} with "${text}"`)).click();
    });
  }

  async open(name: string): Promise<void> {
    await this.click(".explorer-folders-view .monaco-list-row", name);
    await this.sees(".tab.active", new RegExp(name.replace(/\W/g, "\\$&")));
    await this.click(".editor-instance .view-lines");
  }

  async command(name: string): Promise<void> {
    await this.press("F1");
    await eventually(() => this.page.focus(".quick-input-box input"));
    await this.page.keyboard.sendCharacter(name);
    await this.click(".quick-input-list .monaco-list-row", name);
  }

  /** Presses a button in the editor's title. */
  button(label: string): Promise<void> {
    return this.click(`.editor-actions [aria-label^="${label}"]`);
  }

  type(keys: string): Promise<void> {
    return this.page.keyboard.type(keys, { delay: KEY_MS });
  }

  async press(...keys: KeyInput[]): Promise<void> {
    for (const key of keys) await this.page.keyboard.down(key);
    for (const key of keys.reverse()) await this.page.keyboard.up(key);
    await sleep(KEY_MS);
  }

  /** Saves the open file until it holds a text. */
  saves(name: string, wanted: string): Promise<void> {
    return eventually(async () => {
      await this.press("Control", "s");
      assert.equal(fs.readFileSync(path.join(this.folder, name), "utf8"), wanted);
    });
  }

  /** The page of a trace table or a chart, once a selector finds the wanted text in it. */
  view(selector: string, wanted: RegExp): Promise<Frame> {
    return eventually(async () => {
      const frames = this.page.frames().filter((frame) => frame.url().includes("fake.html"));
      const texts = await Promise.all(frames.map(async (frame) => (await this.texts(selector, frame)).join("|")));
      return frames[texts.findIndex((it) => wanted.test(it))] ?? assert.fail(`${wanted} is not in ${texts}`);
    });
  }

  /** Keeps a picture, if `SCREENSHOTS` names a folder. */
  async screenshot(name: string): Promise<void> {
    const folder = process.env.SCREENSHOTS;
    if (folder) write(path.join(folder, `${name.replace(/\W+/g, "-")}.png`), await this.page.screenshot());
  }
}

function write(file: string, content: string | Uint8Array): void {
  fs.mkdirSync(path.dirname(file), { recursive: true });
  fs.writeFileSync(file, content);
}
