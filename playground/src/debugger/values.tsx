/** Draws cells and objects. An arrow will go from each `data-to` to the `data-anchor` that it names. */

import type { ComponentChildren } from "preact";
import { markClasses, markColours } from "./directives.ts";
import type { Plan } from "./plan.ts";
import type { Cell } from "./types.ts";

/** A record is drawn across while its names and values take no more characters than this. */
const WIDEST_ACROSS = 30;

interface Props {
  plan: Plan;
  id: number;
}

function CellView({ plan, id }: Props) {
  const cell = plan.cell(id);
  const inner = plan.inside(id);
  const marks = plan.moment.marks.filter((mark) => mark.cell === id);
  const classes = [inner === undefined ? `box ${cell.kind}` : "holder", cell.access, ...markClasses(marks)];
  return (
    <div class={classes.filter(Boolean).join(" ")} style={markColours(marks)} data-anchor={`cell-${id}`}>
      {inner === undefined ? <Content plan={plan} cell={cell} /> : <Parts plan={plan} id={inner} />}
    </div>
  );
}

function Content({ plan, cell: { kind, text, target, access } }: { plan: Plan; cell: Cell }) {
  if (kind === "unset") {
    // Reading a variable that was never given a value is a mistake that should be seen.
    const words = access && text ? `no value, so ${text}` : "no value";
    return <span class={access ? "" : "absent"}>{words}</span>;
  }
  if (target === null) return <>{text}</>;
  if (kind === "object") {
    const { type, summary } = plan.object(target);
    return <span class="dot" role="img" aria-label={`${type} ${summary}`} data-to={`object-${target}`} />;
  }
  return (
    <>
      {kind === "alias" && plan.cell(target).kind === "scalar" && <b>{plan.cell(target).text}</b>}
      {!text.startsWith("(") && <span>{`${kind === "alias" ? "same as" : "to"} ${text}`}</span>}
      <span class="dot" role="img" aria-label={kind} data-to={`cell-${target}`} data-kind={kind} />
    </>
  );
}

/** An object that is drawn apart, under its type and the variables that hold it. */
export function ObjectView({ plan, id }: Props) {
  const { kind, type, cells } = plan.object(id);
  const held = kind === "variable" ? plan.inside(cells[0] ?? 0) : undefined;
  return (
    <div class="apart" data-anchor={`object-${id}`}>
      <div class="object-title">
        <small>{held === undefined ? type : plan.object(held).type}</small> <b>{plan.names(id).join(", ")}</b>
      </div>
      <Parts plan={plan} id={id} isApart />
    </div>
  );
}

function Parts({ plan, id, isApart }: Props & { isApart?: boolean }) {
  const object = plan.object(id);
  const tags = plan.moment.effects.flatMap(({ name, array, positions }) =>
    array === id ? [`@${name} ${positions.join(", ")}`.trim()] : [],
  );
  const isDirected = plan.moment.table === id || tags.length > 0;
  const unlisted = object.length - object.cells.length;
  const View = plan.isTable(id) ? Rows : object.kind === "grid" ? Grid : isAcross(plan, id) ? Strip : Fields;
  return (
    <div class={object.isChanged ? "parts written" : "parts"} data-anchor={isApart ? undefined : `object-${id}`}>
      {object.cells.length > 0 && <View plan={plan} id={id} />}
      {object.length === 0 && <small>empty</small>}
      {unlisted > 0 && <small>{object.cells.length > 0 ? `and ${unlisted} more` : object.summary}</small>}
      {isDirected && <small class="effects">{tags.join(" · ") || "table"}</small>}
    </div>
  );
}

function isAcross(plan: Plan, id: number): boolean {
  const { kind, cells } = plan.object(id);
  const isNested = (cell: number) => plan.inside(cell) !== undefined;
  if (kind !== "fields" && kind !== "map") return kind === "variable" || !cells.some(isNested);
  const widths = cells.map((it) => Math.max(plan.cell(it).label.length, plan.cell(it).text.length));
  return !cells.some(isNested) && widths.reduce((sum, width) => sum + width, 0) <= WIDEST_ACROSS;
}

/** Cells side by side, each with its index or name. */
function Strip({ plan, id }: Props) {
  const { kind, cells } = plan.object(id);
  const follows = (at: number) => plan.cell(cells[at] ?? 0).position === plan.cell(cells[at - 1] ?? 0).position + 1;
  return (
    <div class={`strip strip-${kind}`}>
      {cells.map((cell, at) => (
        <div class={kind === "sequence" && at > 0 && !follows(at) ? "cell after-gap" : "cell"}>
          <small>{plan.cell(cell).label}</small>
          <CellView plan={plan} id={cell} />
          <MarkNames plan={plan} id={cell} />
        </div>
      ))}
    </div>
  );
}

/** The variables whose marks are on a cell. */
function MarkNames({ plan, id }: Props) {
  const names = plan.moment.marks.flatMap(({ cell, index }) => (cell === id && isNaN(Number(index)) ? [index] : []));
  return names.length > 0 ? <small class="mark-names">{[...new Set(names)].join(" ")}</small> : null;
}

/** Cells one under another. */
function Fields({ plan, id }: Props) {
  return (
    <dl class="fields">
      {plan.object(id).cells.map((cell) => (
        <Named plan={plan} id={cell} />
      ))}
    </dl>
  );
}

export function Named({ plan, id, class: extra = "" }: Props & { class?: string }) {
  const inner = plan.inside(id);
  return (
    <div class={`variable ${inner === undefined ? "" : "wide"} ${extra}`.trim()}>
      <dt>
        {plan.cell(id).label}
        {inner !== undefined && plan.object(inner).kind === "fields" && <small> {plan.object(inner).type}</small>}
      </dt>
      <dd>
        <CellView plan={plan} id={id} />
      </dd>
    </div>
  );
}

interface Row {
  label: string;
  /** By their columns' labels. */
  cells: Map<string, number>;
  /** For a row that is an object of its own, the cell that holds it. */
  holder?: number;
  after?: ComponentChildren;
}

/** An array of two dimensions, or of more with the last across. */
function Grid({ plan, id }: Props) {
  const rows = new Map<string, Row>();
  for (const cell of plan.object(id).cells) {
    const [, label = "", column = ""] = /^(.*), (.*)$/.exec(plan.cell(cell).label) ?? [];
    const row = rows.get(label) ?? { label, cells: new Map<string, number>() };
    rows.set(label, row);
    row.cells.set(column, cell);
  }
  return <Table plan={plan} rows={[...rows.values()]} />;
}

/** An array of records, or a list of lists. */
function Rows({ plan, id }: Props) {
  const rows = plan.object(id).cells.map((holder) => {
    const { cells, length } = plan.object(plan.inside(holder) ?? id);
    const labelled = cells.map((cell) => [plan.cell(cell).label, cell] as const);
    const after = length > cells.length && <small>…</small>;
    return { label: plan.cell(holder).label, cells: new Map(labelled), holder, after };
  });
  return <Table plan={plan} rows={rows} />;
}

function Table({ plan, rows }: { plan: Plan; rows: Row[] }) {
  const columns = [...new Set(rows.flatMap((row) => [...row.cells.keys()]))];
  if (columns.every((label) => /^-?\d+$/.test(label))) columns.sort((one, other) => Number(one) - Number(other));
  const drawRow = ({ label, cells, holder, after }: Row) => {
    const object = holder === undefined ? undefined : plan.inside(holder);
    const isChanged = object !== undefined && plan.object(object).isChanged;
    const access = isChanged ? "written" : holder === undefined ? null : plan.cell(holder).access;
    const marks = plan.moment.marks.filter((mark) => mark.cell === holder);
    return (
      <tr
        class={[access, ...markClasses(marks)].filter(Boolean).join(" ")}
        style={markColours(marks)}
        data-anchor={holder === undefined ? undefined : `cell-${holder} object-${object}`}
      >
        <th scope="row">{label}</th>
        {columns.map((column) => {
          const cell = cells.get(column);
          return <td>{cell !== undefined && <CellView plan={plan} id={cell} />}</td>;
        })}
        {after && <td>{after}</td>}
      </tr>
    );
  };
  return (
    <table class="grid">
      <thead>
        <tr>
          <td />
          {columns.map((column) => (
            <th scope="col">{column}</th>
          ))}
        </tr>
      </thead>
      <tbody>{rows.map(drawRow)}</tbody>
    </table>
  );
}
