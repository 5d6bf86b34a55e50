/** What a run and its worker say to each other. */

import type { Diagnostic, Files, Program } from "../engine/types.ts";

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
  | { kind: "statement"; file: string; line: number }
  | { kind: "input" }
  | { kind: "finished" }
  | { kind: "failed"; diagnostic: Diagnostic };

export type TraceEvent =
  | { kind: "store"; place: string; depth: number }
  | { kind: "call" }
  | { kind: "return"; function: string; value: string | null }
  | { kind: "directive"; name: string; arguments: { text: string; value: string | null }[] };

export interface Advance {
  stop: Stop;
  events: TraceEvent[];
}

/** A variable, or an element or field with what follows a name to reach it: `[2]` or `.next`. */
export interface Value {
  name: string;
  text: string;
  parts: Value[];
  isCut: boolean;
}

export interface Stack {
  /** Innermost first, and the main program last. */
  frames: { function: string | null; file: string; line: number; variables: Value[] }[];
  globals: Value[];
}

export interface Mark {
  /** The array that had been made the table, if any had. */
  table: string | undefined;
  index: number;
  style: string;
  colour: string;
}

/** A debugged program at rest. */
export interface Moment {
  /** Statements reached so far. The program's end counts as one more. */
  step: number;
  /** Calls in progress. */
  depth: number;
  stack: Stack;
  /** What the last statement did. */
  events: TraceEvent[];
  marks: Mark[];
}

export type Move = "into" | "over" | "out" | "continue" | "back";

export interface Report {
  stop: Stop;
  inputs: Input[];
  moment: Moment | undefined;
}

export interface Table {
  columns: string[];
  rows: { line: number; cells: [column: number, text: string][]; output: string | null; notes: string[] }[];
  csv: string;
}

export type Tabulation =
  { table: Table; end: "finished" | "failed" | "input" | "full" | "slow" | "paused" } | { errors: Diagnostic[] };

export interface Chunk {
  kind: "output" | "log" | "input" | "note" | "error";
  text: string;
}

/** The characters that the console keeps. */
export const CONSOLE_LENGTH = 50_000;

/** What a worker says while a request is still under way. */
export type News =
  { kind: "console"; chunks: Chunk[]; clears: boolean; isCut: boolean } | { kind: "files"; written: Files };
