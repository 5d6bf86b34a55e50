// Shows trace tables and charts beside the program, in pages that run no script.

import { execFile } from "node:child_process";

import { type TextDocument, Uri, ViewColumn, type WebviewPanel, window } from "vscode";

import { invocation, nameOf } from "./program";

const CHARTS = { flowchart: "Flowchart", "structure-chart": "Structure chart" };
export type Chart = keyof typeof CHARTS;

export class Views {
  private readonly panels = new Map<string, WebviewPanel>();
  /** The latest request for each panel, so that a slow answer cannot replace a newer one. */
  private readonly requests = new WeakMap<WebviewPanel, Promise<string>>();
  private readonly lastInput = new Map<string, string>();

  constructor(private readonly media: Uri) {}

  async showChart(binary: string, program: TextDocument, chart: Chart): Promise<void> {
    await this.fill(this.open(program, CHARTS[chart]), render(binary, program, [chart]));
  }

  async redrawCharts(binary: () => Promise<string | undefined>, program: TextDocument): Promise<void> {
    for (const [chart, title] of Object.entries(CHARTS)) {
      const panel = this.panels.get(key(program, title));
      const command = panel && (await binary());
      if (panel && command) await this.fill(panel, render(command, program, [chart]));
    }
  }

  /** Saving does not trace again, as that would run the program unasked. */
  async showTrace(binary: string, program: TextDocument): Promise<void> {
    const input = /input|read|import/i.test(program.getText()) ? await this.askForInput(program) : "";
    if (input === undefined) return;
    const trace = ["trace", "--exam", "--format=html", "--timeout=10", `--input=${input}`];
    await this.fill(this.open(program, "Trace table"), render(binary, program, trace));
  }

  private async askForInput({ fileName }: TextDocument): Promise<string | undefined> {
    const input = await window.showInputBox({
      title: "Trace table",
      prompt: "The values to input, with commas between them.",
      placeHolder: "3, -1, 'Li, Wei'",
      value: this.lastInput.get(fileName),
      ignoreFocusOut: true,
    });
    if (input !== undefined) this.lastInput.set(fileName, input);
    return input;
  }

  private open(program: TextDocument, title: string): WebviewPanel {
    let panel = this.panels.get(key(program, title));
    if (panel) {
      panel.reveal(undefined, true);
      return panel;
    }
    const place = { viewColumn: ViewColumn.Beside, preserveFocus: true };
    panel = window.createWebviewPanel("pseudo", `${title}: ${nameOf(program)}`, place, {
      localResourceRoots: [this.media],
    });
    this.panels.set(key(program, title), panel);
    panel.onDidDispose(() => this.panels.delete(key(program, title)));
    return panel;
  }

  private async fill(panel: WebviewPanel, request: Promise<string>): Promise<void> {
    this.requests.set(panel, request);
    const body = await request;
    if (this.requests.get(panel) !== request || ![...this.panels.values()].includes(panel)) return;
    const { webview } = panel;
    webview.html = `<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src ${webview.cspSource}">
<link rel="stylesheet" href="${webview.asWebviewUri(Uri.joinPath(this.media, "view.css"))}">
</head>
<body>${body}</body>
</html>`;
  }
}

const key = (program: TextDocument, title: string) => `${title} ${program.uri}`;

/** The SVG or the body of the page that a subcommand prints, and below it any errors and warnings. */
function render(binary: string, program: TextDocument, subcommand: string[]): Promise<string> {
  const { args, cwd } = invocation(program, subcommand);
  return new Promise((resolve) => {
    const child = execFile(binary, args, { cwd, maxBuffer: 64 << 20, timeout: 60_000 }, (error, stdout, stderr) => {
      // The inline styles are sizes for printing, and the content security policy would refuse them.
      const body = /<body>([^]*)<\/body>/.exec(stdout)?.[1]?.replace(/(<\w+) style="[^"]*"/g, "$1") ?? stdout;
      const messages = (stderr || error?.message) ?? "";
      resolve(`${body}<pre>${messages.replaceAll("&", "&amp;").replaceAll("<", "&lt;")}</pre>`);
    });
    child.stdin?.end();
  });
}
