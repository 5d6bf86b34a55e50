// A dialect's comments, brackets and indentation, in the form that VS Code applies by itself.

import type { CharacterPair } from "vscode";

import type { Dialect } from "./dialects";

const BRACKETS: CharacterPair[] = [
  ["(", ")"],
  ["[", "]"],
  ["{", "}"],
];

const NEVER = /(?!)/;

export function configuration({ lineComment, opens, closes = NEVER }: Dialect) {
  return {
    comments: { lineComment },
    brackets: BRACKETS,
    autoClosingPairs: [...BRACKETS, ['"', '"'] as const].map(([open, close]) => ({ open, close })),
    indentationRules: { increaseIndentPattern: opens, decreaseIndentPattern: closes },
  };
}
