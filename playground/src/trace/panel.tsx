/** The trace table of the latest run, as far as the debugger has come. */

import { signal } from "@preact/signals";
import { useLayoutEffect, useRef } from "preact/hooks";
import { newEngine } from "../engine/engines.ts";
import { download } from "../platform/transfer.ts";
import { useLatest } from "../platform/use-latest.ts";
import { runner } from "../run/runner.ts";
import type { Table, Tabulation } from "../run/types.ts";
import { Button } from "../ui/button.tsx";
import "./trace.css";

const MOST_COLUMNS = 60;

const ENDINGS = {
  finished: "",
  paused: "The table grows as you step.",
  failed: "The program fails here. Run it to see why.",
  input: "The program asks for input here. Run it and type the input, and the table will go on.",
  full: "The table is full. Name some variables above to see further.",
  slow: "The program runs on for too long to trace it all.",
};

const engine = newEngine();
const watch = signal("");

export function TracePanel() {
  const { recording, lastEvent } = runner.subject();
  // A comma inside brackets is part of a name, as in `Grid[1, 2]`.
  const watched = [...(watch.value.match(/(?:\[[^\]]*\]|[^,\s])+/g) ?? [])];
  const result = useLatest(
    () => engine.call("tabulate", recording, watched, lastEvent),
    [recording.program, runner.latest.value, watch.value, lastEvent],
  );
  const made = result && "table" in result ? result : undefined;
  const scroller = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => {
    if (made?.end === "paused") scroller.current?.scrollTo(0, scroller.current.scrollHeight);
  }, [made]);
  return (
    <>
      <div class="bar">
        <input
          id="watch"
          aria-label="Variables to show"
          placeholder="Show only these variables"
          autocomplete="off"
          autocapitalize="off"
          spellcheck={false}
          value={watch.value}
          onInput={(event) => (watch.value = event.currentTarget.value)}
        />
        <Button isDisabled={!made} onClick={() => download("trace.csv", made?.table.csv ?? "")}>
          Download CSV
        </Button>
      </div>
      <div ref={scroller} class="scroller" tabIndex={0}>
        {made && <TraceTable table={made.table} />}
      </div>
      <p id="trace-note" class="hint">
        {result && note(result)}
      </p>
    </>
  );
}

function note(result: Tabulation | Error): string | undefined {
  if (result instanceof Error) return `The table could not be made (${result.message}).`;
  if ("errors" in result) return "Fix the program's errors to see its trace table.";
  const hidden = result.table.columns.length - MOST_COLUMNS;
  return `${ENDINGS[result.end]} ${hidden > 0 ? `Columns only in the download: ${hidden}.` : ""}`.trim() || undefined;
}

function TraceTable({ table: { columns, rows } }: { table: Table }) {
  const shown = columns.slice(0, MOST_COLUMNS);
  const hasNotes = rows.some(({ notes }) => notes.length > 0);
  const headings = ["Line", ...shown, "OUTPUT", ...(hasNotes ? ["Notes"] : [])];
  const drawRow = ({ line, cells, output, notes }: Table["rows"][number]) => {
    const texts = new Map(cells);
    return (
      <tr>
        <th>{line}</th>
        {shown.map((_, column) => (
          <td>{texts.get(column)}</td>
        ))}
        <td>{output?.replace(/\n$/, "")}</td>
        {hasNotes && <td class="notes">{notes.join("; ")}</td>}
      </tr>
    );
  };
  return (
    <table id="trace">
      <thead>
        <tr>
          {headings.map((heading) => (
            <th>{heading}</th>
          ))}
        </tr>
      </thead>
      <tbody>{rows.map(drawRow)}</tbody>
    </table>
  );
}
