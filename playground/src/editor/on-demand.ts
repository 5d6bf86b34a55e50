/** Loads the editor's assistance when someone first comes to the editor, which keeps the first download small. */

import { Compartment, type Extension } from "@codemirror/state";
import { EditorView } from "@codemirror/view";

const slot = new Compartment();

async function load(view: EditorView): Promise<void> {
  const { assistance } = await import("./assistance.tsx");
  if (slot.get(view.state) === waiting) view.dispatch({ effects: slot.reconfigure(assistance()) });
}

/** If it cannot be loaded, the editor works without it. */
const start = (_: Event, view: EditorView) => void load(view).catch(() => undefined);
const waiting: Extension = EditorView.domEventObservers({ focus: start, keydown: start, mousemove: start });

export const assistanceOnDemand = slot.of(waiting);
