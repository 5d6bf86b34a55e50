/** The console. */

import { moduleState } from "../engine/engines.ts";
import { MAIN_FILE } from "../engine/types.ts";
import { runner } from "../run/runner.ts";
import { Button } from "../ui/button.tsx";
import { Sentence } from "../ui/sentence.tsx";
import type { Chunk } from "./chunks.ts";
import { Errors } from "./errors.tsx";
import { Footer } from "./footer.tsx";
import { Prompt } from "./prompt.tsx";
import { terminal } from "./terminal.ts";
import "./console.css";

export function ConsolePanel() {
  const [chunks, errors, request] = [terminal.chunks.value, terminal.errors.value, terminal.request.value];
  return (
    <>
      {chunks && moduleState.value === "ready" ? <Transcript chunks={chunks} /> : <Welcome />}
      {request && <Prompt request={request} />}
      {errors && <Errors {...errors} />}
      {!runner.isDebugging.value && !request && <Footer />}
    </>
  );
}

function Transcript({ chunks }: { chunks: Chunk[] }) {
  return (
    <div id="transcript" tabIndex={0} role="log" aria-label="Output">
      {terminal.isCut.value && (
        <p id="output-cut" class="hint">
          Earlier output is not shown.
        </p>
      )}
      <pre id="output">
        {chunks.map(({ kind, text }) => (
          <span class={kind}>
            {kind === "log" && text.startsWith(`${MAIN_FILE}:`) ? <LoopNote text={text} /> : text}
          </span>
        ))}
      </pre>
    </div>
  );
}

/** What the library says of a long loop, which starts with a file and a line. */
function LoopNote({ text }: { text: string }) {
  return <Sentence text={text.replace(/^\w+:(\d+)/, "Line $1")} />;
}

function Welcome() {
  const words = {
    loading: (
      <>
        <progress aria-label="Loading" />
        You can start typing. Programs will run as soon as the rest has loaded.
      </>
    ),
    failed: (
      <>
        The part that runs programs could not be loaded. Check your connection.{" "}
        <Button id="retry" onClick={() => location.reload()}>
          Try again
        </Button>
      </>
    ),
    ready: (
      <span>
        Press <b>Run</b> to see what the program prints, or <b>Debug</b> to watch it work one line at a time.
      </span>
    ),
  };
  return (
    <p id="console-empty" class="hint">
      {words[moduleState.value]}
    </p>
  );
}
