/** The debugger's view: each call in progress, with its variables. */

import { MAIN_FILE } from "../engine/types.ts";
import { runner } from "../run/runner.ts";
import type { Mark, Value } from "../run/types.ts";
import { isArray, Variable } from "./values.tsx";
import "./debugger.css";

export function VariablesPanel() {
  const moment = runner.shown.value?.moment;
  if (!moment) return null;
  const { stack, depth, events, marks } = moment;
  const frames = stack.frames.map((frame, at) => {
    if (frame.function !== null) return { ...frame, depth: depth - at };
    const globals = new Set(stack.globals.map(({ name }) => name));
    const own = frame.variables.filter(({ name }) => !globals.has(name));
    return { ...frame, depth: 0, variables: [...stack.globals, ...own] };
  });
  const arrays = frames.flatMap(({ variables }) => variables.filter(isArray));
  /** A mark lights the table under its own name, or else the nearest array. */
  const isOn = (variable: Value, { table }: Mark) =>
    arrays.some(({ name }) => name === table) ? variable.name === table : variable === arrays[0];

  const sections = frames.map((frame) => {
    const stores = events.flatMap((it) => (it.kind === "store" && it.depth === frame.depth ? [it.place] : []));
    const variables = frame.variables.map((it) => (
      <Variable variable={it} stores={stores} marks={marks.filter((mark) => isOn(it, mark))} />
    ));
    return (
      <section class="frame">
        <h3>
          <span>{frame.function ?? "Main program"}</span>
          <small>{`${frame.file === MAIN_FILE ? "" : `${frame.file}, `}line ${frame.line}`}</small>
        </h3>
        {variables.length > 0 ? <dl>{variables}</dl> : <p class="hint">No variables have values yet.</p>}
      </section>
    );
  });
  const unlisted = depth - (frames.length - 1);
  if (unlisted > 0) sections.splice(-1, 0, <p class="hint">Calls not shown: {unlisted}</p>);

  const returned = events.filter((event) => event.kind === "return").at(-1);
  return (
    <div id="stack" tabIndex={0}>
      {returned?.value && (
        <p class="returned">
          {returned.function} returned {returned.value}
        </p>
      )}
      {sections}
    </div>
  );
}
