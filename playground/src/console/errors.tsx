/** The error that ended a run, or kept it from starting. */

import { editor } from "../editor/editor.ts";
import { type Diagnostic, type Files, MAIN_FILE } from "../engine/types.ts";
import { showPanel } from "../frame/layout.ts";
import { DiagnosticCard, FixButton } from "../problems/card.tsx";
import { runner } from "../run/runner.ts";
import { Button } from "../ui/button.tsx";
import { workspace } from "../work/workspace.ts";

const MOST_FILES_NAMED = 5;

export function Errors({ text, diagnostics: [first, ...others] }: { text: string; diagnostics: Diagnostic[] }) {
  if (!first) return null;
  const { program } = workspace;
  const isStale = text !== program.value.text;
  const isSame = ({ code, range }: { code: string; range: number[] }) =>
    code === first.code && range[0] === first.line - 1;
  const problem = first.file === MAIN_FILE ? editor.checked.value.problems.find(isSame) : undefined;
  const isMissingFile = first.code === "file-not-found";
  const help = isMissingFile ? adviceOnFiles(program.value.files) : first.help;
  const retype = () =>
    runner.start({ inputs: runner.latest.value?.inputs.slice(0, -1), seed: runner.latest.value?.seed });
  return (
    <div id="errors" class={isStale ? "stale" : ""} role="alert" tabIndex={0}>
      {isStale && <p class="aside">You have changed the program since this error. Run it again to see.</p>}
      <DiagnosticCard diagnostic={{ ...first, help }} text={text}>
        {!isStale && problem && <FixButton fix={problem.fix} />}
        {isMissingFile && (
          <Button id="show-files" onClick={() => showPanel("files")}>
            Show the files
          </Button>
        )}
        {first.code === "invalid-input" && (
          <Button id="retype" onClick={retype}>
            Run again, and retype it
          </Button>
        )}
      </DiagnosticCard>
      {others.length > 0 && !isStale && (
        <p class="aside">
          {others.length === 1 ? "There is 1 more error." : `There are ${others.length} more errors.`}
        </p>
      )}
    </div>
  );
}

/** The library's advice is about folders, and the page has none. */
function adviceOnFiles(files: Files): string {
  if (files.size === 0) return "Add it or upload it in the Files tab.";
  const names = [...files.keys()].slice(0, MOST_FILES_NAMED).map((name) => `\`${name}\``);
  return `The Files tab has ${names.join(", ")}. Check the spelling, or add it there.`;
}
