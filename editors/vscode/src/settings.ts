// How a document is to be checked, by its language and the user's settings.

import { Range, type TextDocument, workspace } from "vscode";

import { DIALECTS, type Dialect, guessDialect, languageOf } from "./language/dialects";

/** Named as both the command's flags and the debugger's launch arguments are. */
export interface Checking {
  dialect?: string;
  syllabus?: string;
  strict: boolean;
}

function statedDialect({ languageId }: TextDocument): Dialect | undefined {
  const setting = workspace.getConfiguration("pseudo").get("dialect");
  return DIALECTS.find((it) => languageOf(it) === languageId) ?? DIALECTS.find(({ name }) => name === setting);
}

export function likelyDialect(document: TextDocument): Dialect {
  return statedDialect(document) ?? guessDialect(document.getText(new Range(0, 0, 200, 0)));
}

export function checking(document: TextDocument): Checking {
  const settings = workspace.getConfiguration("pseudo");
  return {
    dialect: statedDialect(document)?.name,
    syllabus: (likelyDialect(document).hasSyllabuses && settings.get<string>("syllabus")) || undefined,
    strict: settings.get("strict") === true,
  };
}
