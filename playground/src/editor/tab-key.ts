/** Tab indents, but not for someone who is only tabbing through the page. */

import { indentLess, indentMore } from "@codemirror/commands";
import { type Command, EditorView, keymap } from "@codemirror/view";
import { signal } from "@preact/signals";

/** What Tab has last done in the editor, until another key is pressed. */
export const tabUse = signal<"arrived" | "indented">();

let isTabDown = false;
addEventListener("keydown", ({ key }) => (isTabDown = key === "Tab"), true);
addEventListener("keyup", () => (isTabDown = false), true);

function unlessPassing(indent: Command): Command {
  return (view) => {
    if (tabUse.value === "arrived") return false;
    tabUse.value = "indented";
    return indent(view);
  };
}

const forget = () => void (tabUse.value = undefined);

export const tabKey = [
  keymap.of([{ key: "Tab", run: unlessPassing(indentMore), shift: unlessPassing(indentLess) }]),
  EditorView.domEventObservers({
    focus: () => void (tabUse.value = isTabDown ? "arrived" : undefined),
    keydown: ({ key }) => key === "Tab" || key === "Shift" || forget(),
    mousedown: forget,
    blur: forget,
  }),
];
