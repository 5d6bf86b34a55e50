/** The place to type a line of input, which says what the program is asking for. */

import { useSignal } from "@preact/signals";
import { useLayoutEffect, useRef } from "preact/hooks";
import { analyst } from "../engine/engines.ts";
import { type InputTarget, MAIN_FILE } from "../engine/types.ts";
import { useLatest } from "../platform/use-latest.ts";
import { runner } from "../run/runner.ts";
import type { Input } from "../run/types.ts";
import { Button } from "../ui/button.tsx";
import { workspace } from "../work/workspace.ts";
import { type InputRequest, terminal } from "./terminal.ts";

export function Prompt({ request }: { request: InputRequest }) {
  const field = useRef<HTMLInputElement>(null);
  /** A line that would stop the program is sent only if it is entered twice, as it may be a test. */
  const doubted = useSignal<string>();
  const found = useLatest(async () => ({ request, targets: await targetsOf(request) }), [request]);
  const targets = found && "targets" in found && found.request.place?.line === request.place?.line ? found.targets : [];
  useLayoutEffect(() => field.current?.focus(), [request]);

  const typed = () => field.current?.value ?? "";
  const answer = (input: Input) => {
    field.current?.form?.reset();
    doubted.value = undefined;
    request.answer(input);
  };
  const submit = (event: Event) => {
    event.preventDefault();
    const cannotFit = targets.length > 0 && targets.every((it) => isPlainlyWrong(typed(), it));
    if (!cannotFit || doubted.value === typed()) return answer(typed());
    doubted.value = typed();
    field.current?.select();
  };
  const paste = (event: ClipboardEvent) => {
    const [first = "", ...rest] = (event.clipboardData?.getData("text") ?? "").trimEnd().split(/\r?\n/);
    if (rest.length === 0) return;
    event.preventDefault();
    answer(typed() + first);
    terminal.typedAhead = terminal.typedAhead.concat(rest);
  };

  const suggestion = workspace.opening.value.example?.inputs[request.linesRead];
  return (
    <form id="input-form" onSubmit={submit}>
      <label id="asked" for="input">
        {request.place?.file === MAIN_FILE ? `Line ${request.place.line}` : "The program"} asks for{" "}
        {targets.length === 0 && "a line of input"}
        {targets.map(({ name, type }, at) => (
          <>
            {at > 0 && ", then "}
            <code>{name}</code>
            {type && ` (${type})`}
          </>
        ))}
      </label>
      <input
        id="input"
        ref={field}
        placeholder={suggestion ? `Try: ${suggestion}` : "Type it, then press Enter"}
        autocomplete="off"
        autocapitalize="off"
        spellcheck={false}
        onPaste={paste}
      />
      <Button type="submit" kind="primary">
        Enter
      </Button>
      <Button id="end-input" kind="quiet" title="There are no more lines" onClick={() => answer(null)}>
        End input
      </Button>
      {doubted.value !== undefined && (
        <p id="doubt" role="alert">
          That is not a {targets.every((it) => it.isWhole) && "whole "}number in digits. Type another, or press Enter to
          send it anyway.
        </p>
      )}
    </form>
  );
}

async function targetsOf({ place }: InputRequest): Promise<InputTarget[]> {
  const program = runner.latest.value?.program;
  return program && place?.file === MAIN_FILE ? analyst.call("inputTargets", program, place.line) : [];
}

/** Only a first look: the dialect's own rules decide. */
function isPlainlyWrong(line: string, { isNumber, isWhole }: InputTarget): boolean {
  return isNumber && (!/\d/.test(line) || (isWhole && /[\p{L}.,]/u.test(line)));
}
