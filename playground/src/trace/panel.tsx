/** The trace table of the latest run, as far as the debugger has come, or as a worksheet. */

import { useLayoutEffect, useRef } from "preact/hooks";
import { newEngine } from "../engine/engines.ts";
import { reveal } from "../platform/reveal.ts";
import { download } from "../platform/transfer.ts";
import { useLatest } from "../platform/use-latest.ts";
import { runner } from "../run/runner.ts";
import type { Input } from "../run/types.ts";
import { Button } from "../ui/button.tsx";
import { Menu } from "../ui/menu.tsx";
import { Sentence } from "../ui/sentence.tsx";
import { asSentence } from "../ui/wording.ts";
import { isFilling, layout, LAYOUTS, typedInput, typeInput, watch } from "./state.ts";
import type { Layout, Sheet, Tabulation } from "./types.ts";
import { Worksheet } from "./worksheet.tsx";
import "./trace.css";

const MOST_COLUMNS = 60;
const MOST_CELLS_TO_FILL = 1500;
/** Enough to clear the headings, which stay in view. */
const STICKY_PX = 60;

const ENDINGS = {
  finished: "",
  paused: "",
  failed: "The program fails here. Run it to see why.",
  input: "The program asks for input here. Type the values below.",
  full: "The table is full. Choose fewer columns to see further.",
  slow: "The program runs on for too long to trace it all.",
};

const engine = newEngine();

export function TracePanel() {
  const { recording, lastEvent } = runner.subject();
  const request = {
    layout: layout.value,
    watch: watch.value,
    input: runner.isDebugging.value ? undefined : typedInput.value,
    lastEvent: isFilling.value ? undefined : lastEvent,
  };
  const result = useLatest(
    () => engine.call("tabulate", recording, request),
    [recording.program, JSON.stringify([recording.inputs, recording.seed, request])],
  );
  const made = result && "sheet" in result ? result : undefined;
  const sheet = typeof made?.sheet === "object" ? made.sheet : undefined;
  const canFill = sheet && !["full", "slow"].includes(sheet.end) && sheet.rows.flat().length <= MOST_CELLS_TO_FILL;
  const input = request.input ?? listed(recording.inputs);
  return (
    <>
      <div id="trace-bar" class="bar">
        <select
          id="layout"
          aria-label="Kind of table"
          value={layout.value}
          onChange={(event) => (layout.value = event.currentTarget.value as Layout)}
        >
          {Object.entries(LAYOUTS).map(([name, title]) => (
            <option value={name} disabled={name === "lines" && isFilling.value}>
              {title}
            </option>
          ))}
        </select>
        <Columns variables={made?.variables ?? []} watched={made?.watched ?? []} />
        <Button
          id="fill-in"
          isPressed={isFilling.value}
          title="Hide the values, and fill them in"
          onClick={toggleFilling}
        >
          Fill in
        </Button>
        <span class="spacer" />
        <Menu id="save-trace" icon="download" label="Print or download the table">
          <Button id="print-trace" class="item" kind="quiet" onClick={() => setTimeout(print)}>
            Print
          </Button>
          <Button
            id="download-trace"
            class="item"
            kind="quiet"
            isDisabled={!sheet || isFilling.value}
            onClick={() => download("trace.csv", sheet?.csv ?? "")}
          >
            Download CSV
          </Button>
        </Menu>
      </div>
      {sheet && isFilling.value && canFill ? (
        <Worksheet sheet={sheet} isExact={layout.value === "calls"} />
      ) : (
        <Filled sheet={isFilling.value ? undefined : sheet} hasLines={sheet?.header[0] === "Line"} />
      )}
      <p id="trace-note" class="hint">
        {result && <Sentence text={note(result, isFilling.value && !canFill)} />}
      </p>
      {(input !== "" || request.input !== undefined || sheet?.end === "input") && (
        <label id="trace-input">
          Input
          <input
            placeholder="5, 7, -1"
            autocomplete="off"
            autocapitalize="off"
            spellcheck={false}
            readOnly={runner.isDebugging.value}
            value={input}
            onInput={(event) => typeInput(event.currentTarget.value)}
          />
        </label>
      )}
    </>
  );
}

function toggleFilling(): void {
  if (layout.value === "lines") layout.value = "exam";
  isFilling.value = !isFilling.value;
}

function Columns({ variables, watched }: { variables: string[]; watched: string[] }) {
  const toggle = (name: string) => {
    watch.value = (watched.includes(name) ? watched.filter((it) => it !== name) : [...watched, name]).join(", ");
  };
  return (
    <Menu id="columns" text={watched.length > 0 ? `Columns: ${watched.length}` : "Columns"}>
      <div id="choices">
        {variables.map((name) => (
          <label>
            <input type="checkbox" checked={watched.includes(name)} onChange={() => toggle(name)} />
            <code>{name}</code>
          </label>
        ))}
      </div>
      <label id="headings">
        <small>In order, between commas. A heading may be an element or a condition.</small>
        <input
          id="watch"
          placeholder="All the variables"
          autocomplete="off"
          autocapitalize="off"
          spellcheck={false}
          value={watch.value}
          onInput={(event) => (watch.value = event.currentTarget.value)}
        />
      </label>
    </Menu>
  );
}

function Filled({ sheet, hasLines }: { sheet: Sheet | undefined; hasLines: boolean }) {
  const scroller = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => {
    const newest = [...(scroller.current?.querySelectorAll("tr:last-child td:not(:empty)") ?? [])].slice(-1);
    if (scroller.current && sheet?.end === "paused") reveal(scroller.current, newest, STICKY_PX);
  }, [sheet]);
  // The output is in the last columns, so those are kept.
  const shown = (cells: string[]) =>
    cells.length > MOST_COLUMNS ? [...cells.slice(0, MOST_COLUMNS - 2), ...cells.slice(-2)] : cells;
  return (
    <div ref={scroller} class="scroller" role="group" aria-label="Table" tabIndex={0}>
      {sheet && (
        <table id="trace" class={sheet.end}>
          <thead>
            <tr>
              {shown(sheet.header).map((heading) => (
                <th scope="col">{heading}</th>
              ))}
            </tr>
          </thead>
          <tbody>
            {sheet.rows.map((row) => (
              <tr>
                {shown(row).map((text, at) =>
                  hasLines && at === 0 ? <th scope="row">{text}</th> : <td>{text || null}</td>,
                )}
              </tr>
            ))}
          </tbody>
        </table>
      )}
    </div>
  );
}

function note(result: Tabulation | Error, isTooLargeToFill: boolean): string {
  if (result instanceof Error) return `The table could not be made (${result.message}).`;
  if ("errors" in result) return "Fix the program's errors to see its trace table.";
  const { sheet } = result;
  if (typeof sheet === "string") return asSentence(sheet);
  if (isTooLargeToFill) return "This table is too large to fill in. Choose fewer columns.";
  const hidden = isFilling.value ? 0 : sheet.header.length - MOST_COLUMNS;
  // While it is paused, a column may simply not have been reached.
  const notes = sheet.end === "paused" ? [] : sheet.notes.map(asSentence);
  const isAskedInConsole = sheet.end === "input" && runner.isDebugging.value;
  const ending = isAskedInConsole ? "The table goes on when the run has more input." : ENDINGS[sheet.end];
  return [ending, ...notes, hidden > 0 ? `Columns only in the download: ${hidden}.` : ""].join(" ").trim();
}

/** Lines of input as values between commas, with quotes where a value needs them. */
function listed(inputs: Input[]): string {
  const lines = inputs.filter((line) => line !== null);
  return lines.map((line) => (/^$|,|^[\s"']|\s$/.test(line) ? `"${line}"` : line)).join(", ");
}
