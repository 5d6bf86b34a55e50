/** The box for a call, which tries a routine that the program only defines. */

import { runner } from "../run/runner.ts";
import { Button } from "../ui/button.tsx";
import { workspace } from "../work/workspace.ts";
import { editor } from "./editor.ts";

/** A question's call may be several statements. */
const MOST_ROWS = 3;

export function CallBox() {
  const { call } = workspace.program.value;
  const suggestion = editor.checked.value.advice.call;
  if (call === undefined && !suggestion) return null;
  const run = (event: Event) => {
    event.preventDefault();
    if (!call?.trim() && suggestion) workspace.change({ call: suggestion });
    void runner.start();
  };
  return (
    <form id="call-box" class="bar" onSubmit={run}>
      <label for="call">{call?.trim() ? "Run calls" : "Try a call"}</label>
      <textarea
        id="call"
        rows={Math.min((call ?? "").split("\n").length, MOST_ROWS)}
        wrap="off"
        title="Run and Debug do this, in place of the main program"
        autocomplete="off"
        autocapitalize="off"
        spellcheck={false}
        placeholder={suggestion ?? "A routine, with its arguments"}
        value={call ?? ""}
        onInput={(event) => workspace.change({ call: event.currentTarget.value })}
        onKeyDown={(event) => event.key === "Enter" && !event.shiftKey && !event.isComposing && run(event)}
      />
      <Button id="run-call" type="submit">
        Go
      </Button>
      {call !== undefined && (
        <Button
          id="remove-call"
          kind="quiet"
          icon="close"
          label="Remove the call"
          onClick={() => workspace.change({ call: undefined })}
        />
      )}
    </form>
  );
}

export function addCall(): void {
  workspace.change({ call: workspace.program.value.call ?? "" });
  setTimeout(() => document.getElementById("call")?.focus());
}
