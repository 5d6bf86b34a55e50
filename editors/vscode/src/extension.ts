// Joins the extension's parts to the commands and events of VS Code.

import { type ExtensionContext, type TextDocument, Uri, commands, workspace } from "vscode";

import { offerDebugging } from "./debugging";
import { mayRun, savedProgram } from "./program";
import { run } from "./run";
import { Tool } from "./tool";
import { helpWithTyping } from "./typing";
import { Views } from "./views";

let running: Tool | undefined;

export function activate({ extensionUri, subscriptions }: ExtensionContext): void {
  const tool = (running = new Tool(extensionUri.fsPath));
  const views = new Views(Uri.joinPath(extensionUri, "media"));

  const command = (name: string, act: (binary: string, program: TextDocument) => Promise<void>, may = () => true) =>
    commands.registerCommand(`pseudo.${name}`, async (pressed: unknown) => {
      const program = may() && (await savedProgram(pressed));
      const binary = program && (await tool.binary());
      if (program && binary) await act(binary, program);
    });

  subscriptions.push(
    ...helpWithTyping(),
    ...offerDebugging(tool),
    command("run", run, mayRun),
    command("traceTable", (binary, program) => views.showTrace(binary, program), mayRun),
    command("flowchart", (binary, program) => views.showChart(binary, program, "flowchart")),
    command("structureChart", (binary, program) => views.showChart(binary, program, "structure-chart")),
    workspace.onDidSaveTextDocument((program) => views.redrawCharts(() => tool.binary(), program)),
    workspace.onDidChangeConfiguration((change) => change.affectsConfiguration("pseudo.path") && tool.restart()),
  );
  void tool.restart();
}

export async function deactivate(): Promise<void> {
  await running?.stop();
}
