/** What passes between the page and the marking module. `crates/marking` writes the JSON. */

import type { Diagnostic } from "../engine/types.ts";

export const DIFFICULTIES = ["easy", "medium", "hard"] as const;
export type Difficulty = (typeof DIFFICULTIES)[number];

/** Each has a name or a label, and a text. */
export type Parts = [label: string, text: string][];

/** A question as it is typed. An empty field is a key that the file leaves out. */
export interface Form {
  title: string;
  dialect: string;
  syllabus: string;
  topic: string;
  difficulty: Difficulty | null;
  text: string;
  given: string;
  starter: string;
  model: string;
  cases: CaseForm[];
}

export interface CaseForm {
  /** Its position in the file that was opened, unless it is new. */
  origin: number | null;
  name: string;
  marks: number | null;
  hidden: boolean;
  given: string;
  call: string;
  input: string;
  files: Parts;
  values: string | null;
  says: string;
  neverSays: string;
  output: string | null;
  writes: Parts | null;
}

export interface Question extends Omit<Form, "syllabus" | "model"> {
  syllabus: string | null;
  model: string | null;
  /** How many cases a student's copy lacks. */
  hiddenCases: number;
}

export interface Scheme {
  dialect: string;
  total: number;
  cases: Case[];
  warnings: string[];
}

export interface Case {
  name: string;
  marks: number;
  isHidden: boolean;
  setting: Parts;
  expected: Parts;
}

export interface Verdict {
  name: "pass" | "review" | "wrong" | "error" | "limit" | "rejected" | "unreadable";
  summary: string | null;
  diff: string | null;
  diagnostics: Diagnostic[];
}

export interface Result {
  verdict: Verdict;
  actual: Parts;
}

export interface Marked {
  student: string;
  file: string;
  /** The path of the page of feedback, among the reports. */
  page: string;
  earned: number;
  /** The marks that wait for the teacher's review. */
  pending: number;
  listing: { text: string; isProse: boolean }[] | null;
  notes: string[];
  warnings: Diagnostic[];
  /** What keeps it from running in any case. */
  ownErrors: Verdict | null;
  results: Result[];
}

export interface Marks {
  tally: string;
  mistakes: { students: string[]; cases: string; example: string }[];
  students: Marked[];
  passedOver: [file: string, reason: string][];
}

/** A file that was handed in, or a folder. */
export interface HandedIn {
  path: string;
  file?: File;
}

export interface Refusal {
  /** A clause, or some sentences. */
  reason: string;
  diagnostics: Diagnostic[];
}

export type Outcome<T> = { value: T; refusal?: undefined } | { value?: undefined; refusal: Refusal };
