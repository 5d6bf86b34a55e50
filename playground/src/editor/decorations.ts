/** The colours of the text, and the line that a run has come to. */

import { type Line, StateEffect, StateField, type Text } from "@codemirror/state";
import { Decoration, type DecorationSet, EditorView } from "@codemirror/view";
import type { Token } from "../engine/types.ts";
import { toOffsets } from "./positions.ts";

const setColours = StateEffect.define<DecorationSet>();

/** The old colours move with the text until new ones arrive. */
export const colours = StateField.define<DecorationSet>({
  create: () => Decoration.none,
  update: (old, change) => change.effects.find((it) => it.is(setColours))?.value ?? old.map(change.changes),
  provide: (field) => EditorView.decorations.from(field),
});

export function colour(doc: Text, tokens: Token[]): StateEffect<DecorationSet> {
  const ranges = tokens.flatMap(([range, category]) => {
    const { from, to } = toOffsets(doc, range);
    return from < to ? [Decoration.mark({ class: `token-${category.toLowerCase()}` }).range(from, to)] : [];
  });
  return setColours.of(Decoration.set(ranges, true));
}

/** A statement that is not the first on its line is marked too. Its columns are in characters, from 1. */
export function litLine({ from, text }: Line, kind: string, columns: number[] = []): DecorationSet {
  const [start = 0, end = 0] = columns.map(
    (column) =>
      Array.from(text)
        .slice(0, column - 1)
        .join("").length,
  );
  const isLater = start < end && text.slice(0, start).trim() !== "";
  const statement = isLater ? [Decoration.mark({ class: "statement-next" }).range(from + start, from + end)] : [];
  return Decoration.set([Decoration.line({ class: `line-${kind}` }).range(from), ...statement]);
}

export const setPointer = StateEffect.define<DecorationSet>();

export const pointer = StateField.define<DecorationSet>({
  create: () => Decoration.none,
  update: (old, change) =>
    change.effects.find((it) => it.is(setPointer))?.value ?? (change.docChanged ? Decoration.none : old),
  provide: (field) => EditorView.decorations.from(field),
});
