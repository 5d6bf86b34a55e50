/** What a run and its worker say to each other. */

import type { Chunk } from "../console/chunks.ts";
import type { Length, Moment } from "../debugger/types.ts";
import type { Diagnostic, Files, Place, Program } from "../engine/types.ts";

/** A line of input, or its end. */
export type Input = string | null;

/** All that a run depends on, so that it can be played again. */
export interface Recording {
  program: Program;
  seed: number;
  today: [year: number, month: number, day: number];
  inputs: Input[];
}

export type Stop =
  | { kind: "statement" | "return" | "input"; place: Place }
  | { kind: "finished" }
  | { kind: "failed"; diagnostic: Diagnostic };

export interface Report {
  stop: Stop;
  inputs: Input[];
  /** Only for a debugged run. */
  moment?: Moment;
}

/** What a worker says while a request is still under way. */
export type News =
  | { kind: "console"; chunks: Chunk[]; clears: boolean; isCut: boolean }
  | { kind: "length"; length: Length }
  | { kind: "files"; removed: string[]; written: Files };
