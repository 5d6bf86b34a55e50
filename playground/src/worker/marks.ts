/** Follows `@init` and `@mark` directives, to know which cells are lit. */

import type { Mark, TraceEvent } from "../run/types.ts";

export class Marks {
  /** By their arguments as written, so that a mark on `i` moves when `i` does. */
  private readonly marks = new Map<string, Mark & { depth: number }>();
  private table: string | undefined;
  private awaitsTable = false;

  all(): Mark[] {
    return [...this.marks.values()];
  }

  /** `depth` is the number of calls in progress after the event. */
  record(event: TraceEvent, depth: number): void {
    if (event.kind === "return") {
      for (const [key, mark] of this.marks) if (mark.depth > depth) this.marks.delete(key);
    } else if (event.kind === "store" && this.awaitsTable) {
      [this.table, this.awaitsTable] = [event.place, false];
    } else if (event.kind === "directive" && event.name === "init") {
      this.awaitsTable = true;
    } else if (event.kind === "directive" && event.name === "mark") {
      const [index, style, colour] = event.arguments;
      if (!index) return;
      const key = event.arguments.map(({ text }) => text).join();
      this.marks.delete(key);
      this.marks.set(key, {
        table: this.table,
        index: Math.floor(Number(index.value ?? index.text)),
        style: unquote(style?.text ?? "highlight"),
        colour: unquote(colour?.value ?? colour?.text ?? ""),
        depth,
      });
    }
  }
}

function unquote(text: string): string {
  return text.replace(/^["']|["']$/g, "");
}
