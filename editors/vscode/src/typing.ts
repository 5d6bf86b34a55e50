// Help with typing that needs no language server.

import { type Disposable, Range, type TextDocumentChangeEvent, languages, window, workspace } from "vscode";

import { configuration } from "./language/configuration";
import { correction } from "./language/corrections";
import { ANY_DIALECT, type Dialect, LANGUAGES } from "./language/dialects";
import { likelyDialect } from "./settings";

/** An edit is refused if another key has arrived first, and is then tried again. */
const MOST_TRIES = 5;

export function helpWithTyping(): Disposable[] {
  let configured: { dialect: Dialect; rules: Disposable } | undefined;
  /** All `.pseudo` files share one configuration, so it follows the file that is being edited. */
  function followDialect(): void {
    const document = window.activeTextEditor?.document;
    if (document?.languageId !== ANY_DIALECT) return;
    const dialect = likelyDialect(document);
    if (dialect === configured?.dialect) return;
    configured?.rules.dispose();
    configured = { dialect, rules: languages.setLanguageConfiguration(ANY_DIALECT, configuration(dialect)) };
  }

  followDialect();
  return [
    window.onDidChangeActiveTextEditor(followDialect),
    workspace.onDidOpenTextDocument(followDialect),
    workspace.onDidChangeConfiguration(followDialect),
    workspace.onDidChangeTextDocument(followDialect),
    workspace.onDidChangeTextDocument(correct),
    { dispose: () => configured?.rules.dispose() },
  ];
}

async function correct({ document, contentChanges, reason }: TextDocumentChangeEvent): Promise<void> {
  const editor = window.activeTextEditor;
  const [change, ...others] = contentChanges;
  const isOneKey = change?.text.length === 1 && others.length === 0 && reason === undefined;
  if (!isOneKey || editor?.document !== document || !LANGUAGES.includes(document.languageId)) return;

  const { line, character } = change.range.start;
  const typedNow = () => document.getText(new Range(line, 0, line, character + 1));
  const typed = typedNow();
  const found = correction(likelyDialect(document), () => document.getText(new Range(0, 0, line, 0)), typed);
  if (!found) return;
  const range = new Range(line, found.start, line, found.end);
  for (let tries = 0; tries < MOST_TRIES && typedNow() === typed; tries++) {
    if (await editor.edit((edit) => edit.replace(range, found.text))) return;
  }
}
