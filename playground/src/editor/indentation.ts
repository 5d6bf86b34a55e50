/** Indents and outdents as one types. The dialect's front end says where each row belongs. */

import { EditorState, type Line, StateEffect, StateField, type Transaction } from "@codemirror/state";
import { type EditorView, keymap } from "@codemirror/view";
import { marginsAt } from "./reflexes.ts";

/** Closers and "else" are short, so a longer row is placed only when it ends with a colon, or at Enter. */
const LONGEST_WATCHED = 16;

export function marginOf({ text }: Line): string {
  return /^[ \t]*/.exec(text)?.[0] ?? "";
}

interface Move {
  line: number;
  formerMargin: string;
}

const setMove = StateEffect.define<Move | null>();

/** The row that typing has just moved. It goes back if, say, `NEXT` goes on to be `NextItem`. */
const lastMove = StateField.define<Move | null>({
  create: () => null,
  update(old, change) {
    const set = change.effects.find((it) => it.is(setMove));
    if (set) return set.value;
    return change.docChanged && !change.isUserEvent("input.type") ? null : old;
  },
});

/** The front end's margin for a row or, if it has none, the margin that the row had before typing moved it. */
function wantedMargin(state: EditorState, line: Line, opinion: string | null): string {
  const move = state.field(lastMove);
  return opinion ?? (move?.line === line.number ? move.formerMargin : marginOf(line));
}

function placeTypedRow(change: Transaction) {
  // A phone's keyboard loses its place if the line changes under a word that it is composing.
  if (!change.isUserEvent("input.type") || change.isUserEvent("input.type.compose")) return change;
  const { head } = change.newSelection.main;
  const line = change.newDoc.lineAt(head);
  const typed = line.text.trim();
  if (head !== line.to || typed === "" || (typed.length > LONGEST_WATCHED && !typed.endsWith(":"))) return change;

  const margins = marginsAt(change.startState, change.newDoc, head);
  const [margin, wanted] = [marginOf(line), wantedMargin(change.startState, line, margins?.row ?? null)];
  if (!margins || wanted === margin) return change;
  const move =
    margins.row === null ? null : { line: line.number, formerMargin: wantedMargin(change.startState, line, null) };
  const changes = { from: line.from, to: line.from + margin.length, insert: wanted };
  return [change, { changes, effects: setMove.of(move), sequential: true }];
}

function breakLine(view: EditorView): boolean {
  const { state } = view;
  const { from, to } = state.selection.main;
  const [line, rest] = [state.doc.lineAt(from), state.sliceDoc(to, state.doc.lineAt(to).to)];
  const margin = marginOf(line);
  const written = state.sliceDoc(line.from + margin.length, Math.max(from, line.from + margin.length)).trimEnd();
  const margins = written === "" ? undefined : marginsAt(state, state.doc, from);
  const own = margins && rest.trim() === "" ? wantedMargin(state, line, margins.row) : margin;

  const above = written === "" ? "" : own + written;
  let next = margins?.next ?? margin;
  if (own !== margin && margins?.row === null) next = own;
  // The text after the cursor goes to the new row, and may be a closer.
  if (margins && rest.trim() !== "") {
    const doc = state.doc.replace(line.from, state.doc.length, state.toText(`${above}\n${next}${rest.trim()}`));
    next = marginsAt(state, doc, doc.length)?.row ?? next;
  }
  const insert = `${above}\n${next}`;
  const end = to + rest.length - rest.trimStart().length;
  // Only what differs is replaced, so that the row keeps its colours and its breakpoint.
  const changes =
    written === ""
      ? { from: line.from, to: end, insert }
      : [
          { from: line.from, to: line.from + margin.length, insert: own },
          { from: line.from + margin.length + written.length, to: end, insert: `\n${next}` },
        ];
  view.dispatch({
    changes,
    selection: { anchor: line.from + insert.length },
    scrollIntoView: true,
    userEvent: "input",
  });
  return true;
}

export const indentation = [
  lastMove,
  EditorState.transactionFilter.of(placeTypedRow),
  keymap.of([{ key: "Enter", run: breakLine, shift: breakLine }]),
];
