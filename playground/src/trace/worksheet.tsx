/** A blank trace table, which the student fills in and has checked. */

import { useSignal } from "@preact/signals";
import { useLayoutEffect } from "preact/hooks";
import { Button } from "../ui/button.tsx";
import { Icon } from "../ui/icon.tsx";
import { checkColumn, type Verdict } from "./check.ts";
import { answers, saveWorksheet } from "./state.ts";
import type { Sheet } from "./types.ts";

/** There are spare rows, up to a multiple of this, so that their number gives nothing away. */
const ROWS_AT_A_TIME = 5;

export function Worksheet({ sheet, isExact }: { sheet: Sheet; isExact: boolean }) {
  const { header, rows, givenRows } = sheet;
  const checked = useSignal<{ sheet: Sheet; verdicts: (Verdict | undefined)[] }>();
  const verdicts = checked.value?.sheet === sheet ? checked.value.verdicts : [];
  const cell = (row: number, column: number) =>
    (row < givenRows ? rows[row]?.[column] : answers.value.get(header[column] ?? "")?.[row]) ?? "";
  const used = Math.max(rows.length, ...header.map((heading) => answers.value.get(heading)?.length ?? 0));
  const numbers = [...Array(ROWS_AT_A_TIME * Math.ceil((used + 1) / ROWS_AT_A_TIME)).keys()];
  useLayoutEffect(saveWorksheet, [sheet, answers.value]);

  const write = (row: number, column: number, text: string) => {
    const heading = header[column] ?? "";
    const cells = [...(answers.value.get(heading) ?? [])];
    cells[row] = text;
    answers.value = new Map(answers.value).set(
      heading,
      Array.from(cells, (it = "") => it),
    );
    checked.value = { sheet, verdicts: verdicts.map((verdict, at) => (at === column ? undefined : verdict)) };
  };
  const check = () => {
    const cells = (column: number) => numbers.map((row) => cell(row, column));
    const found = header.map((_, at) => checkColumn(sheet, at, cells(at), isExact));
    checked.value = { sheet, verdicts: found };
    const [column, verdict] = firstFault(found) ?? [];
    document
      .getElementById(`answer-${rowOf(verdict)}-${column}`)
      ?.scrollIntoView({ block: "nearest", inline: "center" });
  };
  const clear = () => {
    answers.value = new Map();
    checked.value = undefined;
  };

  const drawCell = (heading: string, row: number, column: number) => {
    const verdict = verdicts[column];
    return (
      <td class="answer">
        <input
          id={`answer-${row}-${column}`}
          aria-label={`${heading}, row ${row + 1}`}
          aria-invalid={verdict && "row" in verdict && verdict.row === row}
          readOnly={row < givenRows}
          autocomplete="off"
          autocapitalize="off"
          spellcheck={false}
          size={Math.min(Math.max(cell(row, column).length, 3), 40)}
          value={cell(row, column)}
          onInput={(event) => write(row, column, event.currentTarget.value)}
          onKeyDown={(event) => moveFocus(event, row, column)}
        />
      </td>
    );
  };
  return (
    <>
      <div class="scroller">
        <table id="trace">
          <thead>
            <tr>
              <td />
              {header.map((heading, at) => (
                <th scope="col">
                  {heading}
                  <Tick verdict={verdicts[at]} />
                </th>
              ))}
            </tr>
          </thead>
          <tbody>
            {numbers.map((row) => (
              <tr>
                <th scope="row">{row + 1}</th>
                {header.map((heading, column) => drawCell(heading, row, column))}
              </tr>
            ))}
          </tbody>
        </table>
      </div>
      <div id="marking" class="bar">
        <Button id="check-table" kind="primary" onClick={check}>
          Check
        </Button>
        <p id="verdict" role="status">
          {feedback(header, verdicts)}
        </p>
        <Button id="clear-table" kind="quiet" onClick={clear}>
          Clear
        </Button>
      </div>
    </>
  );
}

function Tick({ verdict }: { verdict: Verdict | undefined }) {
  if (!verdict) return null;
  const isRight = verdict.kind === "right";
  return (
    <span class={isRight ? "tick right" : "tick wrong"} role="img" aria-label={isRight ? "right" : "not right"}>
      <Icon name={isRight ? "tick" : "close"} />
    </span>
  );
}

function rowOf(verdict: Verdict | undefined): number {
  return verdict && "row" in verdict ? verdict.row : Number.MAX_SAFE_INTEGER;
}

/** The earliest mistake, from which the others may follow, with its column. */
function firstFault(verdicts: (Verdict | undefined)[]): [number, Verdict | undefined] | undefined {
  const faults = [...verdicts.entries()].filter(([, verdict]) => verdict && verdict.kind !== "right");
  return faults.sort(([, one], [, other]) => rowOf(one) - rowOf(other))[0];
}

/** It does not give the answer. */
function feedback(header: string[], verdicts: (Verdict | undefined)[]): string {
  if (verdicts.length === 0) return "Write each new value under the last.";
  const right = verdicts.filter((verdict) => verdict?.kind === "right").length;
  if (right === header.length) return "Every column is right.";
  const [column = 0, verdict] = firstFault(verdicts) ?? [];
  if (!verdict) return "Check again when you are ready.";
  const advice = {
    wrong: `Look again at ${header[column]} in row ${rowOf(verdict) + 1}.`,
    extra: `${header[column]} should have ended before row ${rowOf(verdict) + 1}.`,
    short: `${header[column]} needs more values.`,
    right: "",
  };
  return `Right: ${right} of ${header.length} columns. ${advice[verdict.kind]}`;
}

function moveFocus(event: KeyboardEvent, row: number, column: number): void {
  const next = { Enter: row + 1, ArrowDown: row + 1, ArrowUp: row - 1 }[event.key];
  if (next === undefined || event.ctrlKey || event.metaKey) return;
  event.preventDefault();
  document.getElementById(`answer-${next}-${column}`)?.focus();
}
