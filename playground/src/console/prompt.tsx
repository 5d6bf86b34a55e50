/** The place to type a line of input. */

import { useLayoutEffect, useRef } from "preact/hooks";
import type { Input } from "../run/types.ts";
import { Button } from "../ui/button.tsx";
import { workspace } from "../work/workspace.ts";
import { type InputRequest, terminal } from "./terminal.ts";

export function Prompt({ request }: { request: InputRequest }) {
  const field = useRef<HTMLInputElement>(null);
  useLayoutEffect(() => field.current?.focus(), [request]);
  const typed = () => field.current?.value ?? "";
  const answer = (input: Input) => {
    field.current?.form?.reset();
    request.answer(input);
  };
  const submit = (event: Event) => {
    event.preventDefault();
    answer(typed());
  };
  const paste = (event: ClipboardEvent) => {
    const [first = "", ...rest] = (event.clipboardData?.getData("text") ?? "").trimEnd().split(/\r?\n/);
    if (rest.length === 0) return;
    event.preventDefault();
    terminal.typedAhead = rest;
    answer(typed() + first);
  };
  const suggestion = workspace.opening.value.example?.inputs[request.linesRead];
  return (
    <form id="input-form" onSubmit={submit}>
      <input
        id="input"
        ref={field}
        aria-label="Input"
        placeholder={suggestion ? `Try: ${suggestion}` : "Type a line, then press Enter"}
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
    </form>
  );
}
