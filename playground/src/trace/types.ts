/** Trace tables, as `crates/wasm/src/tables.rs` makes them. */

import type { Diagnostic } from "../engine/types.ts";

export type Layout = "exam" | "iterations" | "calls" | "lines";

export interface Request {
  layout: Layout;
  /** The headings, between commas. With none, every variable has a column. */
  watch: string;
  /** Values between commas, in place of the recording's input. */
  input: string | undefined;
  /** Where a debugged run is paused. */
  lastEvent: number | undefined;
}

export interface Sheet {
  header: string[];
  rows: string[][];
  /** How many of the first rows hold given data. */
  givenRows: number;
  csv: string;
  /** Clauses that say why a column is empty. */
  notes: string[];
  end: "finished" | "failed" | "input" | "full" | "slow" | "paused";
  /** The counters that a FOR leaves one step past its end, each with that step. */
  counters: [name: string, step: number][];
}

export type Tabulation =
  | { errors: Diagnostic[] }
  | {
      /** The program's variables, and the headings that were asked for. */
      variables: string[];
      watched: string[];
      /** A clause says what is wrong with the request. */
      sheet: Sheet | string;
    };
