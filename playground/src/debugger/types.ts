/** A debugged run at rest. `crates/wasm/src/moment.rs` writes it. */

import type { Place } from "../engine/types.ts";
import type { Stop } from "../run/types.ts";

/** A number is a step to go to. */
export type Move = "into" | "over" | "out" | "continue" | "back" | number;

/** How many steps a run has, and what follows the last of them. */
export interface Length {
  steps: number;
  then: "end" | "input" | "more";
}

/** Cells and objects refer to each other by their places in these lists. */
export interface Moment {
  stop: Stop;
  /** From 1, before the first statement. The program's end is the last. */
  step: number;
  /** The statements and returns that a trace has up to here. */
  events: number;
  linesRead: number;
  isAtBreakpoint: boolean;
  /** What the last step ran. */
  previous: Place | null;
  /** The main program, and then the calls from the outermost. */
  frames: Frame[];
  omittedCalls: number;
  objects: Compound[];
  cells: Cell[];
  /** The object that a directive has made the table. */
  table: number | null;
  marks: Mark[];
  effects: Effect[];
}

export interface Frame {
  function: string | null;
  place: Place;
  variables: number[];
  result: number | null;
}

/** An object: a value that has parts, or a variable that has outlived its call. */
export interface Compound {
  kind: "fields" | "sequence" | "grid" | "tuple" | "map" | "set" | "variable";
  type: string;
  summary: string;
  /** Whether it is a part of whatever holds it. */
  isValue: boolean;
  length: number;
  cells: number[];
  isChanged: boolean;
}

export type Access = "read" | "compared" | "written";

/** A variable, an element or a field. */
export interface Cell {
  label: string;
  position: number;
  kind: "unset" | "null" | "scalar" | "object" | "pointer" | "alias";
  /** For a cell with no value, what reading it gives. For a pointer or an alias, its target's path. */
  text: string;
  /** An object or, for a pointer or an alias, a cell. */
  target: number | null;
  access: Access | null;
  /** Such as `grid[2, 3]`, if it has an access. */
  path: string | null;
}

/** The words are the program's own, and are not checked. */
export interface Mark {
  cell: number;
  index: string;
  style: string;
  colour: string;
}

/** What a directive such as `@swap` says that the last step did. */
export interface Effect {
  name: string;
  array: number;
  positions: number[];
}
