/** Under the console: ways to run without typing the input again. */

import { signal } from "@preact/signals";
import { runner } from "../run/runner.ts";
import { Button } from "../ui/button.tsx";
import { workspace } from "../work/workspace.ts";
import { preparedLines } from "./prepared.ts";

const isPreparing = signal(false);

export function Footer() {
  const program = workspace.program.value;
  const prepared = preparedLines(program).length;
  const inputs = runner.shown.value ? [] : (runner.latest.value?.inputs ?? []);
  const lines = inputs.filter((it) => it !== null);
  const prepare = (input: string) => workspace.change({ input });
  return (
    <div id="console-footer">
      <div class="bar">
        <Button
          id="prepare"
          kind="quiet"
          isPressed={isPreparing.value}
          onClick={() => (isPreparing.value = !isPreparing.value)}
        >
          Prepared input{prepared > 0 && <span class="badge">{prepared}</span>}
        </Button>
        {isPreparing.value && lines.length > 0 && prepared === 0 && (
          <Button id="keep-input" kind="quiet" onClick={() => prepare(`${lines.join("\n")}\n`)}>
            Use what I typed
          </Button>
        )}
        {!isPreparing.value && inputs.length > prepared && (
          <Button
            id="again"
            kind="quiet"
            icon="again"
            label="Run again with the same input"
            title="Run again with the same input"
            onClick={() => runner.start({ inputs })}
          >
            Same input again
          </Button>
        )}
      </div>
      {isPreparing.value && (
        <textarea
          id="prepared"
          aria-label="Prepared input"
          placeholder="One line for each input. When they run out, the program asks you."
          rows={4}
          autocapitalize="off"
          spellcheck={false}
          value={program.input ?? ""}
          onInput={(event) => prepare(event.currentTarget.value)}
        />
      )}
    </div>
  );
}
