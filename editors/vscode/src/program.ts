// A saved program, and the command lines that act on it.

import path from "node:path";

import { type TextDocument, Uri, commands, window, workspace } from "vscode";

import { LANGUAGES } from "./language/dialects";
import { checking } from "./settings";

/** The file whose button was pressed, or else the one being edited. If there is none, it says why. */
export async function savedProgram(pressed?: unknown): Promise<TextDocument | undefined> {
  const document =
    pressed instanceof Uri ? await workspace.openTextDocument(pressed) : window.activeTextEditor?.document;
  if (!document || !LANGUAGES.includes(document.languageId)) {
    void window.showInformationMessage("Open a pseudocode file first.");
    return undefined;
  }
  const uri = document.isDirty || document.isUntitled ? await workspace.save(document.uri) : document.uri;
  if (uri?.scheme === "file") return workspace.openTextDocument(uri);
  if (uri) void window.showInformationMessage("Save a copy of this file on your computer first.");
  return undefined;
}

/** A program can write files in its folder, so Restricted Mode runs none. */
export function mayRun(): boolean {
  if (workspace.isTrusted) return true;
  void window
    .showInformationMessage("Programs do not run in Restricted Mode. Trust this folder first.", "Manage Trust")
    .then((choice) => choice && commands.executeCommand("workbench.trust.manage"));
  return false;
}

export const nameOf = (program: TextDocument) => path.basename(program.fileName);

/** The arguments of a subcommand, which is to be run in the program's folder. */
export function invocation(program: TextDocument, subcommand: string[]): { args: string[]; cwd: string } {
  const flags = Object.entries(checking(program))
    .filter(([, value]) => value)
    .map(([flag, value]) => (value === true ? `--${flag}` : `--${flag}=${value}`));
  const file = nameOf(program).replace(/^-/, "./-");
  return { args: [...subcommand, ...flags, file], cwd: path.dirname(program.fileName) };
}
