/** The debugger's view: each call in progress, with its variables. */

import { byId, element } from "../dom.ts";
import { MAIN_FILE, type Mark, type Moment, type Value } from "../engine/types.ts";
import { drawVariable, isArray } from "./values.ts";

export function showStack({ stack, depth, events, marks }: Moment): void {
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
    const variables = frame.variables.map((it) =>
      drawVariable(
        it,
        stores,
        marks.filter((mark) => isOn(it, mark)),
      ),
    );
    const where = `${frame.file === MAIN_FILE ? "" : `${frame.file}, `}line ${frame.line}`;
    return element(
      "section",
      "frame",
      element("h3", "", element("span", "", frame.function ?? "Main program"), element("small", "", where)),
      variables.length > 0 ? element("dl", "", ...variables) : element("p", "hint", "No variables have values yet."),
    );
  });
  const unlisted = depth - (frames.length - 1);
  if (unlisted > 0) sections.splice(-1, 0, element("p", "hint", `Calls not shown: ${unlisted}`));

  const returned = events.filter((event) => event.kind === "return").at(-1);
  if (returned?.value) sections.unshift(element("p", "returned", `${returned.function} returned ${returned.value}`));
  byId("stack").replaceChildren(...sections);
}
