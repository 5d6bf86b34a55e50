/** Ways to type `←`. */

import { EditorView, keymap } from "@codemirror/view";

/** Only where a line is assigning, so that `IF x<-1`, strings and comments are left alone. */
const TARGET_THEN_ANGLE = /^\s*(?:for\s+)?[\p{L}_][\p{L}\p{N}_.^]*(?:\[[^"'<]*\][\p{L}\p{N}_.^]*)?\s*<$/iu;

export function insertArrow(view: EditorView): boolean {
  view.dispatch(view.state.replaceSelection("←"), { scrollIntoView: true, userEvent: "input.type" });
  view.focus();
  return true;
}

export const arrowTyping = [
  keymap.of([{ key: "Alt--", run: insertArrow }]),
  EditorView.inputHandler.of((view, from, to, typed) => {
    const before = view.state.sliceDoc(view.state.doc.lineAt(from).from, from);
    if (typed !== "-" || !TARGET_THEN_ANGLE.test(before)) return false;
    view.dispatch({
      changes: { from: from - 1, to, insert: "←" },
      selection: { anchor: from },
      userEvent: "input.type",
    });
    return true;
  }),
];
