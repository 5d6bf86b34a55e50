/** Charts, as `crates/wasm/src/charts.rs` makes them. */

export type Format = "svg" | "mermaid";

export interface Charts {
  /** The main program's comes first, unless it only defines routines. */
  flowcharts: { name: string; line: number; endLine: number; text: string }[];
  structure: string;
}
