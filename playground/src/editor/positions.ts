/** Between the module's lines and columns and the editor's offsets. */

import type { Text } from "@codemirror/state";
import type { Range } from "../engine/types.ts";

export function toOffsets(doc: Text, [line, column, endLine, endColumn]: Range): { from: number; to: number } {
  return { from: toOffset(doc, line, column), to: toOffset(doc, endLine, endColumn) };
}

function toOffset(doc: Text, line: number, column: number): number {
  if (line >= doc.lines) return doc.length;
  const { from, to } = doc.line(line + 1);
  return Math.min(from + column, to);
}

export function toPoint(doc: Text, offset: number): [line: number, column: number] {
  const line = doc.lineAt(offset);
  return [line.number - 1, offset - line.from];
}
