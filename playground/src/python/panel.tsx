/** The program as Python. */

import { classHighlighter, highlightCode } from "@lezer/highlight";
import { parser } from "@lezer/python";
import type { ComponentChild } from "preact";
import { reader } from "../marking/engine.ts";
import { download } from "../platform/transfer.ts";
import { useLatest } from "../platform/use-latest.ts";
import { DiagnosticCard } from "../problems/card.tsx";
import { Button, CopyButton } from "../ui/button.tsx";
import { workspace } from "../work/workspace.ts";
import "./python.css";

/** Longer translations are not coloured, which would hold up the page. */
const MOST_COLOURED = 100_000;

export function PythonPanel() {
  const program = workspace.program.value;
  const result = useLatest(() => reader.call("translate", program), [program]);
  if (!result) return <p class="hint">Translating…</p>;
  if (result instanceof Error)
    return (
      <p id="python-note" class="hint">
        The program could not be translated ({result.message}).
      </p>
    );
  if ("errors" in result) {
    return (
      <div id="python-note">
        <p class="hint">Fix the program to see it in Python.</p>
        {result.errors[0] && <DiagnosticCard diagnostic={result.errors[0]} />}
      </div>
    );
  }
  const { python } = result;
  return (
    <>
      <div class="bar">
        <CopyButton text={python} />
        <Button onClick={() => download(`${program.name}.py`, python)}>Download</Button>
      </div>
      <pre id="python" class="scroller" tabIndex={0}>
        {python.length > MOST_COLOURED ? python : coloured(python)}
      </pre>
    </>
  );
}

function coloured(python: string): ComponentChild[] {
  const code: ComponentChild[] = [];
  const put = (text: string, classes: string) => code.push(classes ? <span class={classes}>{text}</span> : text);
  highlightCode(python, parser.parse(python), classHighlighter, put, () => code.push("\n"));
  return code;
}
