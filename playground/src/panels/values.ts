/** Draws a variable: a plain value as text, and an array or a record as cells. */

import { element } from "../dom.ts";
import type { Mark, Value } from "../engine/types.ts";

/** Parts nested more deeply than this are shown as text. */
const MOST_DEPTH = 3;
const MARK_STYLES = ["outline", "highlight", "text"];

/** `stores` are the places that the last statement stored in. */
export function drawVariable(variable: Value, stores: string[], marks: Mark[]): HTMLElement {
  const changed = stores.map(plainPlace);
  const hasChanged = (place: string) => {
    const own = plainPlace(place);
    return changed.some((other) => isWithin(own, other) || isWithin(other, own));
  };

  const cell = (part: Value, owner: string, label: string) => {
    const box = element("span", "box", part.text);
    const drawn = element("div", "cell", box, element("small", "", label));
    drawn.classList.toggle("changed", hasChanged(owner + part.name));
    if (owner === variable.name) for (const mark of marks) if (part.name === `[${mark.index}]`) paint(box, mark);
    return drawn;
  };

  const draw = (value: Value, place: string, depth: number): HTMLElement => {
    if (value.parts.length === 0 || depth === MOST_DEPTH) {
      return element("span", hasChanged(place) ? "plain changed" : "plain", value.text);
    }
    const more = value.isCut && element("span", "more", "…");
    if (value.parts.some((part) => part.parts.length > 0)) {
      const rows = value.parts.map((part) => row(bare(part.name), draw(part, place + part.name, depth + 1)));
      return element("div", "rows", ...rows, more);
    }
    const grid = gridRows(value.parts);
    if (!grid) return element("div", "cells", ...value.parts.map((it) => cell(it, place, bare(it.name))), more);
    const rows = [...grid].map(([label, parts]) =>
      row(label, element("div", "cells", ...parts.map(([column, part]) => cell(part, place, column)))),
    );
    return element("div", "rows", ...rows, more);
  };

  return element(
    "div",
    "variable",
    element("dt", "", variable.name),
    element("dd", "", draw(variable, variable.name, 0)),
  );
}

export function isArray({ parts }: Value): boolean {
  return parts[0]?.name.startsWith("[") ?? false;
}

function row(label: string, content: HTMLElement): HTMLElement {
  return element("div", "row", element("small", "", label), content);
}

/** Groups elements such as `[2, 3]` by all but their last index. */
function gridRows(parts: Value[]): Map<string, [string, Value][]> | undefined {
  const rows = new Map<string, [string, Value][]>();
  for (const part of parts) {
    const [, label, column] = /^\[([-\d, ]+), (-?\d+)\]$/.exec(part.name) ?? [];
    if (label === undefined || column === undefined) return undefined;
    rows.set(label, [...(rows.get(label) ?? []), [column, part]]);
  }
  return rows;
}

function bare(name: string): string {
  return name.startsWith("[") ? name.slice(1, -1) : name.slice(1);
}

/** One spelling for `a[1, 2]` and `a[1][2]`. */
function plainPlace(place: string): string {
  return place.replaceAll(", ", "][");
}

function isWithin(place: string, whole: string): boolean {
  return place.startsWith(whole) && /^(?:$|[[.])/.test(place.slice(whole.length));
}

/** The colour comes from the program, so only a colour's name or hex code is let into a style. */
function paint(box: HTMLElement, { style, colour }: Mark): void {
  const known = MARK_STYLES.includes(style) ? style : "highlight";
  box.classList.add(`mark-${known}`);
  if (/^(?:[a-z]+|#[\da-f]{3,8})$/i.test(colour) && CSS.supports("color", colour)) {
    box.style.setProperty(`--mark-${known}`, colour);
  }
}
