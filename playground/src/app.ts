/** Joins the open program to the editor, the runner and the panels. */

import { closeDialogs, showExamples, showPrograms, showShare } from "./dialogs.ts";
import { byId, notify } from "./dom.ts";
import { Editor } from "./editor/editor.ts";
import { Engine } from "./engine/engine.ts";
import type { Dialect, Files, Move, Program } from "./engine/types.ts";
import { FilesPanel } from "./panels/files.ts";
import { PythonPanel } from "./panels/python.ts";
import { Tabs } from "./panels/tabs.ts";
import { TracePanel } from "./panels/trace.ts";
import { Runner } from "./runner.ts";
import { download, onUpload } from "./transfer.ts";
import { EXAMPLES } from "./work/examples.ts";
import { Unreadable } from "./work/format.ts";
import { fromFragment, isLink } from "./work/link.ts";
import { listSaved } from "./work/store.ts";
import { type Opening, Workspace } from "./work/workspace.ts";

const LINK_TROUBLES = {
  damaged: "This link is damaged. It may have been cut short when it was copied.",
  newer: "This link was made by a newer playground, and cannot be opened here.",
  large: "This link holds more than the playground will open.",
};

const STEP_KEYS: Partial<Record<string, Move>> = { F7: "into", "Shift-F7": "back", F10: "over", "Shift-F10": "out" };

export class App {
  private readonly workspace: Workspace;
  private readonly editor: Editor;
  private readonly runner: Runner;
  private readonly tabs = new Tabs();
  private readonly files: FilesPanel;
  private readonly trace: TracePanel;
  private readonly python: PythonPanel;
  private readonly name = byId("name", HTMLInputElement);
  private readonly picker = byId("dialect", HTMLSelectElement);
  private readonly program = () => this.workspace.program;

  /** Analysis, the run and the trace table each have a worker, so that none waits for another. */
  constructor(
    module: WebAssembly.Module,
    private readonly analyst: Engine,
    private readonly dialects: Dialect[],
  ) {
    this.workspace = new Workspace(
      dialects.map(({ name }) => name),
      notify,
    );
    this.editor = new Editor(analyst, this.program);
    this.runner = new Runner(new Engine(module), this.editor);
    this.trace = new TracePanel(new Engine(module), () => this.runner.subject(this.program()));
    this.python = new PythonPanel(analyst, this.program);
    this.files = new FilesPanel(
      () => this.program().files,
      (files) => this.setFiles(files),
    );

    this.editor.onEdit = (text) => this.changeSource({ text });
    this.runner.onFiles = (written) => this.setFiles(new Map([...this.program().files, ...written]));
    this.runner.onAsk = () => this.tabs.select("console");
    this.runner.onRest = this.tabs.onSelect = () => this.refreshPanel();
    this.wireHeader();
    this.wireKeys();
  }

  async start(): Promise<void> {
    if (listSaved(this.workspace.dialects).unreadable.length > 0) {
      notify("Some saved work cannot be read by this playground. It has been left as it is, under My programs.");
    }
    await this.open((await this.linked()) ?? this.workspace.recent());
    onhashchange = async () => {
      const linked = await this.linked();
      if (linked) await this.open(linked);
    };
    onbeforeunload = (event) => {
      if (this.workspace.isAtRisk) event.preventDefault();
    };
  }

  private async linked(): Promise<Opening | undefined> {
    if (!isLink(location.hash)) return undefined;
    try {
      return { program: await fromFragment(location.hash, this.workspace.dialects), isFromLink: true };
    } catch (error) {
      notify(LINK_TROUBLES[error instanceof Unreadable ? error.reason : "damaged"]);
      return undefined;
    }
  }

  private async open(opening: Opening): Promise<boolean> {
    await this.runner.stop();
    if (this.workspace.isAtRisk && !confirm("Your changes could not be saved. Leave them?")) return false;
    closeDialogs();
    this.workspace.open(opening);
    this.runner.reset();
    this.editor.open(opening.program.text);
    this.showDialect();
    this.showName();
    this.files.refresh();
    this.refreshPanel();
    return true;
  }

  private change(changes: Partial<Program>): void {
    this.workspace.change(changes);
    this.showName();
  }

  private changeSource(changes: Partial<Program>): void {
    if (this.runner.isDebugging) void this.runner.stop();
    this.change(changes);
    this.refreshPanel();
  }

  private setFiles(files: Files): void {
    this.change({ files });
    this.files.refresh();
    this.editor.analyse();
  }

  /** An untouched example gives way to one in the new dialect. Anything else keeps its text. */
  private pickDialect(dialect: string): void {
    const example = this.workspace.example && EXAMPLES.find(({ program }) => program.dialect === dialect);
    if (example) return void this.open(example);
    this.changeSource({ dialect });
    this.showDialect();
  }

  private dialect(): Dialect | undefined {
    return this.dialects.find(({ name }) => name === this.program().dialect);
  }

  private showDialect(): void {
    const dialect = this.dialect();
    if (dialect) this.editor.setDialect(dialect);
    this.picker.value = this.program().dialect;
  }

  private showName(): void {
    const { program, slot, isAtRisk } = this.workspace;
    if (document.activeElement !== this.name) this.name.value = program.name;
    document.title = `${program.name} · pseudo`;
    byId("saved").textContent = isAtRisk ? "Not saved" : slot ? "Saved" : "";
  }

  private refreshPanel(): void {
    if (this.tabs.current === "trace") this.trace.refresh();
    if (this.tabs.current === "python") this.python.refresh();
  }

  private run(isDebugged: boolean): void {
    if (!isDebugged || this.tabs.current !== "trace") this.tabs.select("console");
    void this.runner.start(this.program, isDebugged, this.workspace.example?.inputs ?? []);
  }

  private async openFile(fileName: string, bytes: Uint8Array): Promise<void> {
    const [, name = fileName, extension = ""] = /^(.+)\.([^.]*)$/.exec(fileName) ?? [];
    const owner = this.dialects.find(({ extensions }) => extensions.includes(extension.toLowerCase()));
    const text = await this.analyst.call("decode", bytes);
    closeDialogs();
    if (text === undefined) return notify(`${fileName} is not plain text.`);
    const program = { name, dialect: owner?.name ?? this.program().dialect, text, files: new Map() };
    if (await this.open({ program })) this.change({});
  }

  private wireHeader(): void {
    const open = (opening: Opening) => void this.open(opening);
    this.picker.append(...this.dialects.map(({ name, title }) => new Option(title, name)));
    this.picker.onchange = () => this.pickDialect(this.picker.value);
    this.name.oninput = () => this.change({ name: this.name.value.trim() || "Untitled" });
    this.name.onblur = () => this.showName();
    byId("run").onclick = () => this.run(false);
    byId("debug").onclick = () => this.run(true);
    byId("examples").onclick = () => showExamples(this.dialects, this.program().dialect, open);
    byId("programs").onclick = () => showPrograms(this.workspace, open);
    byId("share").onclick = () => showShare(this.program());
    byId("help").onclick = () => byId("help-dialog", HTMLDialogElement).showModal();
    byId("new").onclick = async () => {
      await this.open({ program: { name: "Untitled", dialect: this.program().dialect, text: "", files: new Map() } });
      this.editor.focus();
    };
    byId("download").onclick = () => {
      const { name, dialect, text } = this.program();
      download(`${name}.${this.dialect()?.extensions[0] ?? dialect}`, text);
    };
    onUpload("open-file", (name, bytes) => void this.openFile(name, bytes));
  }

  private wireKeys(): void {
    onkeydown = (event) => {
      if (document.querySelector("dialog[open]")) return;
      const isCommand = event.ctrlKey || event.metaKey;
      const move = STEP_KEYS[`${event.shiftKey ? "Shift-" : ""}${event.key}`];
      if (isCommand && event.key === "Enter") this.run(event.shiftKey);
      else if (isCommand && event.key === ".") void this.runner.stop();
      else if (move && this.runner.isDebugging) this.runner.moveByHand(move);
      else return;
      event.preventDefault();
    };
  }
}
