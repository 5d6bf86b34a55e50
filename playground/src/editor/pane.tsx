/** The editor's pane: the buttons that run the program, its text, and its problems. */

import { Pane } from "../frame/pane.tsx";
import { ProblemList } from "../problems/list.tsx";
import { RunControls, RunStatus } from "../run/controls.tsx";
import { runner } from "../run/runner.ts";
import { Button } from "../ui/button.tsx";
import { insertArrow } from "./arrow.ts";
import { CallBox } from "./call-box.tsx";
import { editor } from "./editor.ts";
import { format } from "./format.ts";
import { tabUse } from "./tab-key.ts";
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
          label="Type an arrow"
          title="Type an arrow (<- or Alt+-)"
          onClick={() => insertArrow(editor.view)}
        >
          <kbd>←</kbd>
        </Button>
      )}
      <Button
        id="format"
        kind="quiet"
        icon="format"
        label="Format"
        title="Tidy the layout (Alt+Shift+F)"
        onClick={format}
      >
        <span>Format</span>
      </Button>
    </>
  );
  return (
    <Pane id="editor" label="Editor" head={head}>
      <div id="page">
        <div id="editor" ref={mount} />
        <TabHint />
      </div>
      {/* A program that is being debugged has no errors, and its code needs the room more than its warnings do. */}
      {!runner.isDebugging.value && <ProblemList />}
      <CallBox />
    </Pane>
  );
}

function TabHint() {
  return (
    <p id="editor-hint" hidden={!tabUse.value}>
      {tabUse.value === "arrived"
        ? "Type to edit, or press Tab to move on."
        : "Tab indents. To leave, press Escape and then Tab."}
    </p>
  );
}
