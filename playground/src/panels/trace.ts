/** The trace table of the latest run, as far as the debugger has come. */

import { byId, element } from "../dom.ts";
import { coalesce } from "../engine/coalesce.ts";
import type { Engine } from "../engine/engine.ts";
import type { Recording, Table } from "../engine/types.ts";
import { download } from "../transfer.ts";

const MOST_COLUMNS = 60;

const ENDINGS = {
  finished: "",
  paused: "The table grows as you step.",
  failed: "The program fails here. Run it to see why.",
  input: "The program asks for input here. Run it and type the input, and the table will go on.",
  full: "The table is full. Name some variables above to see further.",
  slow: "The program runs on for too long to trace it all.",
};

export class TracePanel {
  private readonly watch = byId("watch", HTMLInputElement);
  private readonly save = byId("save-trace", HTMLButtonElement);

  constructor(
    private readonly engine: Engine,
    private readonly subject: () => { recording: Recording; lastStep: number },
  ) {
    this.watch.oninput = this.refresh;
  }

  readonly refresh = coalesce(async () => {
    const { recording, lastStep } = this.subject();
    // A comma inside brackets is part of a name, as in `Grid[1, 2]`.
    const watched = [...(this.watch.value.match(/(?:\[[^\]]*\]|[^,\s])+/g) ?? [])];
    const result = await this.engine.call("tabulate", recording, watched, lastStep).catch(String);
    if (typeof result === "string") return this.show(undefined, `The table could not be made (${result}).`);
    if ("errors" in result) return this.show(undefined, "Fix the program's errors to see its trace table.");
    const hidden = result.table.columns.length - MOST_COLUMNS;
    this.show(result.table, `${ENDINGS[result.end]} ${hidden > 0 ? `Columns only in the download: ${hidden}.` : ""}`);
    if (result.end === "paused") byId("trace-scroller").scrollTop = byId("trace-scroller").scrollHeight;
  });

  private show(table: Table | undefined, note: string): void {
    byId("trace").replaceChildren(...(table ? drawTable(table) : []));
    byId("trace-note").textContent = note.trim();
    this.save.disabled = !table;
    this.save.onclick = () => download("trace.csv", table?.csv ?? "");
  }
}

function drawTable({ columns, rows }: Table): HTMLElement[] {
  const shown = columns.slice(0, MOST_COLUMNS);
  const hasNotes = rows.some(({ notes }) => notes.length > 0);
  const headings = ["Line", ...shown, "OUTPUT", ...(hasNotes ? ["Notes"] : [])];
  const drawRow = ({ line, cells, output, notes }: Table["rows"][number]) => {
    const texts = new Map(cells);
    return element(
      "tr",
      "",
      element("th", "", String(line)),
      ...shown.map((_, column) => element("td", "", texts.get(column))),
      element("td", "", output?.replace(/\n$/, "")),
      hasNotes && element("td", "notes", notes.join("; ")),
    );
  };
  return [
    element("thead", "", element("tr", "", ...headings.map((heading) => element("th", "", heading)))),
    element("tbody", "", ...rows.map(drawRow)),
  ];
}
