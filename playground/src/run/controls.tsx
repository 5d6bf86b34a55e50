/** The buttons that start and stop a run, and the line that says how it is going. */

import { moduleState } from "../engine/engines.ts";
import { Button } from "../ui/button.tsx";
import { runner } from "./runner.ts";
import "./controls.css";

function start(id: "run" | "debug"): Promise<void> {
  // Safari gives a button no focus, and a phone's keyboard would stay over the output.
  document.getElementById(id)?.focus();
  return runner.start({ isDebugged: id === "debug" });
}

export function RunControls() {
  return (
    <>
      <Button id="run" kind="primary" icon="run" title="Ctrl+Enter" onClick={() => start("run")}>
        Run
      </Button>
      <Button id="debug" icon="debug" title="Ctrl+Shift+Enter" onClick={() => start("debug")}>
        Debug
      </Button>
      <Button
        id="stop"
        icon="stop"
        label="Stop"
        title="Stop (Ctrl+.)"
        isDisabled={!runner.shown.value}
        onClick={() => runner.stop()}
      >
        <span>Stop</span>
      </Button>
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
