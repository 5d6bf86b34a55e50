/** The console. */

import { useLayoutEffect, useRef } from "preact/hooks";
import { DiagnosticCard } from "../problems/card.tsx";
import { Prompt } from "./prompt.tsx";
import { terminal } from "./terminal.ts";
import "./console.css";

const MOST_ERRORS = 20;

export function ConsolePanel() {
  const [chunks, errors, request] = [terminal.chunks.value, terminal.errors.value, terminal.request.value];
  const scroller = useRef<HTMLDivElement>(null);
  const { scrollHeight = 0, scrollTop = 0, clientHeight = 0 } = scroller.current ?? {};
  const isFollowing = scrollHeight - scrollTop - clientHeight < 40 || request !== undefined;
  useLayoutEffect(() => {
    if (isFollowing) scroller.current?.scrollTo(0, scroller.current.scrollHeight);
  });

  if (!chunks) {
    return (
      <p id="console-empty" class="hint">
        Press <b>Run</b> to see what the program prints, or <b>Debug</b> to watch it work one line at a time.
      </p>
    );
  }
  return (
    <>
      <div id="transcript" ref={scroller} tabIndex={0} role="log" aria-label="Output">
        {terminal.isCut.value && (
          <p id="output-cut" class="hint">
            Earlier output is not shown.
          </p>
        )}
        <pre id="output">
          {chunks.map(({ kind, text }) => (
            <span class={kind}>{text}</span>
          ))}
        </pre>
      </div>
      {request && <Prompt request={request} />}
      {errors && (
        <div id="errors" role="alert">
          {errors.diagnostics.slice(0, MOST_ERRORS).map((it) => (
            <DiagnosticCard diagnostic={it} />
          ))}
        </div>
      )}
    </>
  );
}
