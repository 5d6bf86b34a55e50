/** Draws a variable: a plain value as text, and an array or a record as cells. */

import type { ComponentChild } from "preact";
import type { Mark, Value } from "../run/types.ts";

/** Parts nested more deeply than this are shown as text. */
const MOST_DEPTH = 3;
const MARK_STYLES = ["outline", "highlight", "text"];

/** `stores` are the places that the last statement stored in. */
export function Variable({ variable, stores, marks }: { variable: Value; stores: string[]; marks: Mark[] }) {
  const changed = stores.map(plainPlace);
  const hasChanged = (place: string) => {
    const own = plainPlace(place);
    return changed.some((other) => isWithin(own, other) || isWithin(other, own));
  };

  const cell = (part: Value, owner: string, label: string) => (
    <div class={hasChanged(owner + part.name) ? "cell changed" : "cell"}>
      <span {...paint(marks.filter(({ index }) => owner === variable.name && part.name === `[${index}]`))}>
        {part.text}
      </span>
      <small>{label}</small>
    </div>
  );

  const draw = (value: Value, place: string, depth: number): ComponentChild => {
    if (value.parts.length === 0 || depth === MOST_DEPTH) {
      return <span class={hasChanged(place) ? "plain changed" : "plain"}>{value.text}</span>;
    }
    const more = value.isCut && <span class="more">…</span>;
    if (value.parts.some((part) => part.parts.length > 0)) {
      const rows = value.parts.map((part) => row(bare(part.name), draw(part, place + part.name, depth + 1)));
      return (
        <div class="rows">
          {rows}
          {more}
        </div>
      );
    }
    const grid = gridRows(value.parts);
    if (!grid)
      return (
        <div class="cells">
          {value.parts.map((it) => cell(it, place, bare(it.name)))}
          {more}
        </div>
      );
    const rows = [...grid].map(([label, parts]) =>
      row(label, <div class="cells">{parts.map(([column, part]) => cell(part, place, column))}</div>),
    );
    return (
      <div class="rows">
        {rows}
        {more}
      </div>
    );
  };

  return (
    <div class="variable">
      <dt>{variable.name}</dt>
      <dd>{draw(variable, variable.name, 0)}</dd>
    </div>
  );
}

export function isArray({ parts }: Value): boolean {
  return parts[0]?.name.startsWith("[") ?? false;
}

function row(label: string, content: ComponentChild) {
  return (
    <div class="row">
      <small>{label}</small>
      {content}
    </div>
  );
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

/** A colour comes from the program, so only a colour's name or hex code is let into a style. */
function paint(marks: Mark[]) {
  const known = ({ style }: Mark) => `mark-${MARK_STYLES.includes(style) ? style : "highlight"}`;
  const coloured = marks.filter(
    ({ colour }) => /^(?:[a-z]+|#[\da-f]{3,8})$/i.test(colour) && CSS.supports("color", colour),
  );
  return {
    class: ["box", ...marks.map(known)].join(" "),
    style: Object.fromEntries(coloured.map((it) => [`--${known(it)}`, it.colour])),
  };
}
