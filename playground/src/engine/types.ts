/** What passes between the page, its workers and the module. `crates/wasm` writes the JSON. */

export interface Dialect {
  name: string;
  title: string;
  extensions: string[];
  indent: number;
  comment: string | null;
  hasArrow: boolean;
  syllabuses: string[];
}

export type Files = ReadonlyMap<string, Uint8Array>;

export interface Program {
  name: string;
  dialect: string;
  text: string;
  files: Files;
  /** Prepared input, a line for each request. */
  input?: string;
  /** A question's declarations and data, which come before it. */
  given?: string;
  /** A call of one of its routines, which is run in place of its main program. */
  call?: string;
  /** A digest of the share link that it began as. */
  origin?: string;
  /** These two are the visitor's settings, and are not kept with it. */
  syllabus?: string;
  isStrict?: boolean;
}

/** Lines and UTF-16 columns, from 0. */
export type Range = [line: number, column: number, endLine: number, endColumn: number];
export type Token = [Range, category: string];

export type Severity = "error" | "warning";

export interface Problem {
  range: Range;
  severity: Severity;
  code: string;
  message: string;
  help: string | null;
  fix: Fix | null;
}

export interface Fix {
  title: string;
  edits: [Range, replacement: string][];
}

/** What is found in a text. */
export interface Findings {
  problems: Problem[];
  /** A draft of what a routine's question would give it. */
  givens: { text: string; fix: Fix } | null;
  /** A call, if the program only defines routines, or the dialect that it is plainly in instead. */
  advice: { call?: string | null; dialect?: string | null };
}

/** A place that a line of input is stored in. */
export interface InputTarget {
  name: string;
  type: string | null;
  isNumber: boolean;
  isWhole: boolean;
}

export interface Hover {
  range: Range;
  code: string;
  help: string | null;
}

export interface Completions {
  range: Range;
  items: { label: string; detail: string | null; help: string | null }[];
}

/** Lines and characters, from 1. */
export interface Place {
  file: string;
  line: number;
  column: number;
  end_line: number;
  end_column: number;
}

/** The part of the command's JSON diagnostic that the page uses. */
export interface Diagnostic extends Place {
  severity: Severity;
  code: string;
  message: string;
  help: string | null;
  labels: (Place & { text: string })[];
  calls: (Place & { function: string; folded: number })[];
}

/** The name that the program being edited is compiled under. */
export const MAIN_FILE = "program";
export const GIVEN_FILE = "the given code";
export const CALL_FILE = "the call";

export type Translation = { python: string } | { errors: Diagnostic[] };
