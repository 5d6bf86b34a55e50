/** The program that this tab has open. It is saved from its first change, and never over another. */

import { batch, computed, signal } from "@preact/signals";
import type { ComponentType } from "preact";
import { USUAL_DIALECT } from "../engine/dialects.ts";
import type { Program } from "../engine/types.ts";
import { setFragment } from "../frame/address.ts";
import { settings } from "../frame/settings.ts";
import { setting } from "../platform/storage.ts";
import { notify } from "../ui/notice.tsx";
import { type Example, EXAMPLES } from "./examples.ts";
import { isLink } from "./link.ts";
import { isOvertaken, listSaved, save, type Slot } from "./store.ts";

const FIRST_EXAMPLE = "example:cie/pass-mark";
const lastOpened = setting("sessionStorage", "pseudo:open");

/** Something that a program is the answer to. It is shown beside the editor until another program is opened. */
export interface Companion {
  title: string;
  View: ComponentType;
  /** The address while it is open, which one of `LINKS` can open again. */
  fragment: string;
  /** Keeps each change, in place of the list of saved programs. Throws if it cannot. */
  save?: (program: Program) => void;
}

export interface Opening {
  program: Program;
  /** Where it is saved already. */
  slot?: Slot;
  example?: Example;
  /** The fragment of the share link that it came from. */
  link?: string;
  companion?: Companion;
}

export function blank(dialect: string): Program {
  return { name: "Untitled", dialect, text: "", files: new Map() };
}

export function exampleOpening(example: Example): Opening {
  return { program: example.program, example };
}

function withChecks(program: Program): Program {
  const { syllabus, isStrict } = settings.peek();
  return program.syllabus === syllabus && program.isStrict === isStrict ? program : { ...program, syllabus, isStrict };
}

class Workspace {
  /** What was opened, as it was then. It changes only when another program is opened. */
  readonly opening = signal<Opening>({ program: blank(USUAL_DIALECT) });
  readonly program = signal(this.opening.value.program);
  readonly companion = computed(() => this.opening.value.companion);
  readonly slot = signal<Slot>();
  readonly isChanged = signal(false);
  /** Whether there are changes that could not be saved. */
  readonly isAtRisk = signal(false);

  constructor() {
    settings.subscribe(() => (this.program.value = withChecks(this.program.peek())));
  }

  /** What this tab had open before a reload, or else the latest work, or else an example. */
  recent(): Opening {
    const { readable } = listSaved();
    const id = lastOpened.get();
    const example = (id: string | null) => EXAMPLES.filter((it) => it.id === id).map(exampleOpening)[0];
    const own = readable.find(({ slot }) => slot.key === id) ?? example(id);
    return own ?? readable[0] ?? example(FIRST_EXAMPLE) ?? { program: blank(USUAL_DIALECT) };
  }

  /** Once the page has started, use `openProgram`, which ends the run first. */
  open(opening: Opening): void {
    batch(() => {
      this.opening.value = opening;
      this.program.value = withChecks(opening.program);
      this.slot.value = opening.slot;
      this.isChanged.value = this.isAtRisk.value = false;
    });
    if (!opening.link) lastOpened.set(opening.slot?.key ?? opening.example?.id ?? "");
  }

  /** The editor follows a change to the text, and can undo it. */
  change(changes: Partial<Program>): void {
    batch(() => {
      this.program.value = { ...this.program.value, ...changes };
      this.isChanged.value = true;
      try {
        const keep = this.companion.value?.save ?? (() => this.save());
        keep(this.program.value);
        this.isAtRisk.value = false;
      } catch {
        if (!this.isAtRisk.value)
          notify("This browser's storage is full or blocked. Download your program to keep it.");
        this.isAtRisk.value = true;
      }
    });
  }

  private save(): void {
    if (this.slot.value && isOvertaken(this.slot.value)) {
      this.slot.value = undefined;
      this.program.value = { ...this.program.value, name: `${this.program.value.name} (copy)` };
      notify("Another tab has changed this program, so your changes here are saved as a copy.");
    }
    this.slot.value = save(this.program.value, this.slot.value);
    // A reload comes back to the saved program, and not to the link that it began as.
    lastOpened.set(this.slot.value.key);
    if (isLink(location.hash)) setFragment("");
  }
}

export const workspace = new Workspace();
