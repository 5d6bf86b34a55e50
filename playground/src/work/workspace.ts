/** The program that this tab has open. It is saved from its first change, and never over another. */

import type { Program } from "../engine/types.ts";
import { type Example, EXAMPLES } from "./examples.ts";
import { isLink } from "./link.ts";
import { setting } from "./setting.ts";
import { isOvertaken, listSaved, save, type Saved, type Slot } from "./store.ts";

const FIRST_EXAMPLE = "example:cie/grades";
const lastOpened = setting("sessionStorage", "pseudo:open");

export type Opening = Saved | Example | { program: Program; isFromLink?: boolean };

export class Workspace {
  program: Program = { name: "Untitled", dialect: "cie", text: "", files: new Map() };
  /** The example that is open, until it is changed. */
  example: Example | undefined;
  slot: Slot | undefined;
  /** Whether there are changes that could not be saved. */
  isAtRisk = false;

  constructor(
    readonly dialects: readonly string[],
    private readonly notify: (message: string) => void,
  ) {}

  /** What this tab had open before a reload, or else the latest work, or else an example. */
  recent(): Opening {
    const { readable } = listSaved(this.dialects);
    const id = lastOpened.get();
    const example = (id: string | null) => EXAMPLES.find((it) => it.id === id);
    const own = readable.find(({ slot }) => slot.key === id) ?? example(id);
    return own ?? readable[0] ?? example(FIRST_EXAMPLE) ?? { program: this.program };
  }

  open(opening: Opening): void {
    this.program = opening.program;
    this.slot = "slot" in opening ? opening.slot : undefined;
    this.example = "id" in opening ? opening : undefined;
    this.isAtRisk = false;
    if (!("isFromLink" in opening)) this.remember();
  }

  change(changes: Partial<Program>): void {
    this.program = { ...this.program, ...changes };
    this.example = undefined;
    try {
      if (this.slot && isOvertaken(this.slot)) {
        this.slot = undefined;
        this.program.name += " (copy)";
        this.notify("Another tab has changed this program, so your changes here are saved as a copy.");
      }
      this.slot = save(this.program, this.slot);
      this.isAtRisk = false;
      this.remember();
    } catch {
      if (!this.isAtRisk) this.notify("This browser's storage is full or blocked. Download your program to keep it.");
      this.isAtRisk = true;
    }
  }

  /** Makes a reload come back to what is open, and not to the link that the tab began with. */
  private remember(): void {
    lastOpened.set(this.slot?.key ?? this.example?.id ?? "");
    if (isLink(location.hash)) history.replaceState(null, "", location.pathname + location.search);
  }
}
