/** Wraps long lines, with the rest of each set in from its start, so that the program keeps its shape. */

import { Decoration, EditorView } from "@codemirror/view";
import { marginOf } from "./indentation.ts";

/** More than a level of indentation, so that the rest of a header is not taken for its body. */
const HANG = 5;
const FURTHEST = 12;

const hanging = EditorView.decorations.of(({ state: { doc }, viewport }) => {
  const lines = [];
  for (let number = doc.lineAt(viewport.from).number; number <= doc.lineAt(viewport.to).number; number++) {
    const line = doc.line(number);
    // Tab stops would shift with the line's start.
    if (line.text.includes("\t")) continue;
    const style = `--hang: ${Math.min(marginOf(line).length, FURTHEST) + HANG}ch`;
    lines.push(Decoration.line({ attributes: { style } }).range(line.from));
  }
  return Decoration.set(lines);
});

export const wrapping = [EditorView.lineWrapping, hanging];
