/** The editor's pane: the buttons that run the program, its text, and its problems. */

import { ProblemList } from "../problems/list.tsx";
import { Pane } from "../frame/pane.tsx";
import { RunControls, RunStatus } from "../run/controls.tsx";
import { Button } from "../ui/button.tsx";
import { insertArrow } from "./arrow.ts";
import { editor } from "./editor.ts";
import "./editor.css";

function mount(parent: HTMLElement | null): void {
  parent?.append(editor.view.dom);
}

export function EditorPane() {
  const head = (
    <>
      <RunControls />
      <RunStatus />
      {editor.dialect.value.hasArrow && (
        <Button
          id="arrow"
          kind="quiet"
          icon="arrow"
          label="Type an arrow"
          title="Type an arrow (Alt+-)"
          onClick={() => insertArrow(editor.view)}
        />
      )}
    </>
  );
  return (
    <Pane id="editor" label="Editor" head={head}>
      <div id="editor" ref={mount} />
      <p id="editor-hint" hidden>
        Tab indents. To leave the editor, press Escape and then Tab.
      </p>
      <ProblemList />
    </Pane>
  );
}
