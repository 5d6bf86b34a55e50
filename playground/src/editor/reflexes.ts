/** The questions that cannot wait for a worker, because the next key depends on their answers. */

import { type EditorState, Facet, type Text } from "@codemirror/state";
import * as module from "../../module/pseudo_wasm.js";
import { moduleState } from "../engine/engines.ts";
import { blank, workspace } from "../work/workspace.ts";
import { withSource } from "../worker/source.ts";

/** How far back they look, so that a key takes no longer in a long program. */
const MOST_LINES = 300;
const MOST_CHARACTERS = 20_000;

/** The dialect of an editor other than the workbench's. */
export const ownDialect = Facet.define<string>();

/** After a trap, nothing in the module's memory can be trusted. */
let hasTrapped = false;

/** Undefined until the module has arrived. */
function ask<T>(state: EditorState, doc: Text, cursor: number, question: (source: module.Source) => T): T | undefined {
  const first = Math.max(doc.lineAt(cursor).number - MOST_LINES, 1);
  const from = Math.max(doc.line(first).from, doc.lineAt(Math.max(cursor - MOST_CHARACTERS, 0)).from);
  if (moduleState.peek() !== "ready" || hasTrapped || cursor - from > 2 * MOST_CHARACTERS) return undefined;
  const [dialect = workspace.program.peek().dialect] = state.facet(ownDialect);
  try {
    return withSource({ ...blank(dialect), text: doc.sliceString(from, cursor) }, question);
  } catch {
    hasTrapped = true;
    return undefined;
  }
}

export interface Margins {
  /** Where the cursor's row belongs, if it goes with an opener above it. */
  row: string | null;
  next: string;
}

export function marginsAt(state: EditorState, doc: Text, cursor: number): Margins | undefined {
  return ask(state, doc, cursor, (source) => JSON.parse(module.margins(source)) as Margins);
}

export function expectsArrow(state: EditorState, cursor: number): boolean | undefined {
  return ask(state, state.doc, cursor, module.expectsArrow);
}
