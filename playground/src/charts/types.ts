/** Charts, as `crates/wasm/src/charts.rs` makes them. */

export type Format = "svg" | "mermaid";

export interface Chart {
  /** The main program comes first, unless it only defines routines. */
  routines: { name: string; line: number; endLine: number }[];
  /** The place in that list of the routine that is drawn, or null for the structure chart. */
  shown: number | null;
  text: string;
}
