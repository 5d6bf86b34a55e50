/** The changes that turn one text into another, small enough that the cursor and breakpoints stay with their lines. */

import { diff } from "@codemirror/merge";
import type { ChangeSpec, Text } from "@codemirror/state";

const MOST_MS = 200;

export function rewrite(doc: Text, text: string): ChangeSpec[] {
  const changes = diff(doc.toString(), text, { timeout: MOST_MS });
  return changes.map(({ fromA, toA, fromB, toB }) => ({ from: fromA, to: toA, insert: text.slice(fromB, toB) }));
}
