/** Breakpoints, which are set on the line numbers and move with their lines. */

import { type EditorState, RangeSet, StateEffect, StateField } from "@codemirror/state";
import { type EditorView, gutterLineClass, GutterMarker, keymap, lineNumbers } from "@codemirror/view";

const marker = new (class extends GutterMarker {
  override elementClass = "breakpoint";
})();

const toggle = StateEffect.define<number>();

export const breakpointField = StateField.define<RangeSet<GutterMarker>>({
  create: () => RangeSet.empty as RangeSet<GutterMarker>,
  update(old, change) {
    const toggled = change.effects.filter((effect) => effect.is(toggle));
    if (!change.docChanged && toggled.length === 0) return old;
    const starts = new Set<number>();
    for (const at = old.iter(); at.value; at.next()) {
      starts.add(change.newDoc.lineAt(change.changes.mapPos(at.from, 1)).from);
    }
    for (const { value } of toggled) if (!starts.delete(value)) starts.add(value);
    return RangeSet.of(
      [...starts].map((start) => marker.range(start)),
      true,
    );
  },
  provide: (field) => gutterLineClass.from(field),
});

export function breakpointLines(state: EditorState): number[] {
  const lines = [];
  for (const at = state.field(breakpointField).iter(); at.value; at.next()) {
    lines.push(state.doc.lineAt(at.from).number);
  }
  return lines;
}

export function setBreakpoints(view: EditorView, lines: number[]): void {
  const [old, { doc }] = [breakpointLines(view.state), view.state];
  const changed = [...new Set([...old, ...lines])].filter((line) => old.includes(line) !== lines.includes(line));
  view.dispatch({ effects: changed.filter((line) => line <= doc.lines).map((it) => toggle.of(doc.line(it).from)) });
}

function toggleAt(view: EditorView, offset: number): boolean {
  view.dispatch({ effects: toggle.of(view.state.doc.lineAt(offset).from) });
  return true;
}

export const breakpoints = [
  breakpointField,
  lineNumbers({ domEventHandlers: { click: (view, line) => toggleAt(view, line.from) } }),
  keymap.of(["F9", "Alt-k"].map((key) => ({ key, run: (view) => toggleAt(view, view.state.selection.main.head) }))),
];
