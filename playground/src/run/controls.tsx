/** The buttons that start and stop a run, and the line that says how it is going. */

import { moduleState } from "../engine/engines.ts";
import { Button } from "../ui/button.tsx";
import { runner } from "./runner.ts";
import "./controls.css";

export function RunControls() {
  return (
    <>
      <Button id="run" kind="primary" icon="run" title="Ctrl+Enter" onClick={() => runner.start()}>
        Run
      </Button>
      <Button id="debug" icon="debug" title="Ctrl+Shift+Enter" onClick={() => runner.start({ isDebugged: true })}>
        Debug
      </Button>
      <Button
        id="stop"
        icon="stop"
        label="Stop"
        title="Stop (Ctrl+.)"
        isDisabled={!runner.shown.value}
        onClick={() => runner.stop()}
      />
    </>
  );
}

export function RunStatus() {
  const status = { loading: "Loading…", failed: "Not loaded", ready: runner.status.value }[moduleState.value];
  return (
    <span id="status" role="status">
      {status}
    </span>
  );
}
