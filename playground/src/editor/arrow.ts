/** Ways to type `←`. */

import { EditorView, keymap } from "@codemirror/view";
import { expectsArrow } from "./reflexes.ts";

/** Stands in for the dialect's own judgement until the module has arrived. */
const LONE_NAME = /^\s*[\p{L}_][\p{L}\p{N}_]*\s*$/u;

export function insertArrow(view: EditorView): boolean {
  view.dispatch(view.state.replaceSelection("←"), { scrollIntoView: true, userEvent: "input.type" });
  view.focus();
  return true;
}

export const arrowTyping = [
  keymap.of([{ key: "Alt--", run: insertArrow }]),
  EditorView.inputHandler.of((view, from, to, typed) => {
    const { doc } = view.state;
    if (typed !== "-" || doc.sliceString(from - 1, from) !== "<") return false;
    // `IF x<-1`, strings and comments are left alone.
    const assigns =
      expectsArrow(view.state, from - 1) ?? LONE_NAME.test(doc.sliceString(doc.lineAt(from).from, from - 1));
    if (!assigns) return false;
    view.dispatch({
      changes: { from: from - 1, to, insert: "←" },
      selection: { anchor: from },
      userEvent: "input.type",
    });
    return true;
  }),
];
