// Starts `pseudo lsp` for the languages that package.json declares.

import { type ExtensionContext, commands, window, workspace } from "vscode";
import { LanguageClient } from "vscode-languageclient/node";

import { contributes } from "../package.json";

let client: LanguageClient | undefined;

export async function activate(context: ExtensionContext): Promise<void> {
  const command = workspace.getConfiguration("pseudo").get("path", "pseudo");
  const documentSelector = contributes.languages.map(({ id }) => ({ language: id }));
  client = new LanguageClient("pseudo", "Pseudo", { command, args: ["lsp"] }, { documentSelector });
  context.subscriptions.push(client);
  try {
    await client.start();
  } catch {
    const message = `"${command}" did not start. Install pseudo, or say where it is.`;
    if (await window.showErrorMessage(message, "Open settings")) {
      await commands.executeCommand("workbench.action.openSettings", "pseudo.path");
    }
  }
}

export async function deactivate(): Promise<void> {
  if (client?.isRunning()) await client.stop();
}
