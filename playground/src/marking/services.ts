/** What the page can ask of the marking module. */

import * as module from "../../module/pseudo_marking_wasm.js";
import { withSourceOf } from "../engine/source.ts";
import { MAIN_FILE, type Program, type Translation } from "../engine/types.ts";
import type * as T from "./types.ts";

declare const FileReaderSync: new () => { readAsArrayBuffer(blob: Blob): ArrayBuffer };

export class Services {
  private work: module.Work | undefined;

  readProgram(name: string, bytes: Uint8Array, usualDialect: string) {
    type Reading = { text: string; dialect: string; note: string | null };
    return attempt(() => JSON.parse(module.readProgram(name, bytes, usualDialect)) as Reading);
  }

  translate(program: Program) {
    return JSON.parse(withSourceOf(module.Source, program, module.python)) as Translation;
  }

  // A question is passed as the text of its file.

  decodeQuestion(name: string, bytes: Uint8Array) {
    return attempt(() => module.decodeQuestion(name, bytes));
  }

  outline(file: string) {
    return attempt(() => JSON.parse(module.outline(file)) as T.Question);
  }

  formOf(file: string) {
    return attempt(() => JSON.parse(module.formOf(file)) as T.Form);
  }

  fileOf(form: T.Form, opened: string) {
    return attempt(() => module.fileOf(JSON.stringify(form, wellFormed), opened));
  }

  scheme(file: string) {
    return withAssignment(file, (it) => JSON.parse(it.scheme()) as T.Scheme);
  }

  studentCopy(file: string) {
    return withAssignment(file, (it) => it.studentCopy());
  }

  check(file: string, answer: string) {
    return withAssignment(file, (it) => (JSON.parse(it.check(MAIN_FILE, answer)) as T.Marks).students[0]);
  }

  /** Gives the students' names. */
  openClass(file: string, isStrict: boolean, handedIn: T.HandedIn[]) {
    return attempt(() => {
      this.work = new module.Work(new module.Assignment(file, isStrict), handedIn.map(upload));
      return this.work.students();
    });
  }

  mark(student: number) {
    return this.opened().mark(student);
  }

  giveUp(student: number) {
    return this.opened().giveUp(student);
  }

  /** `results` are those of `mark` and `giveUp`, from any worker. */
  reports(results: (string | undefined)[], timestamp: string) {
    return attempt(() => {
      const reports = this.opened().reports(`[${results.map((it) => it ?? "null").join()}]`, timestamp);
      const files = new Map(reports.paths().map((path, at) => [path, reports.take(at)]));
      return { marks: JSON.parse(reports.outline) as T.Marks, files };
    });
  }

  private opened(): module.Work {
    if (!this.work) throw new Error("no class is open");
    return this.work;
  }
}

/** The module throws a refusal as a string. Anything else is a fault, which ends the worker. */
function attempt<R>(act: () => R): T.Outcome<R> {
  try {
    return { value: act() };
  } catch (thrown) {
    if (typeof thrown !== "string") throw thrown;
    return { refusal: JSON.parse(thrown) as T.Refusal };
  }
}

function withAssignment<R>(file: string, use: (assignment: module.Assignment) => R): T.Outcome<R> {
  const { value: assignment, refusal } = attempt(() => new module.Assignment(file, false));
  if (refusal) return { refusal };
  const outcome = attempt(() => use(assignment));
  assignment.free();
  return outcome;
}

/** Half of a surrogate pair, which a field can hold, is not text to Rust. */
function wellFormed(_key: string, value: unknown): unknown {
  return typeof value === "string" ? value.replace(/\p{Surrogate}/gu, "\ufffd") : value;
}

function upload({ path, file }: T.HandedIn): module.Upload {
  const blob = file ?? new Blob();
  return {
    path,
    isFolder: !file,
    size: blob.size,
    lastModified: file?.lastModified ?? 0,
    read: (mostBytes) => new Uint8Array(new FileReaderSync().readAsArrayBuffer(blob.slice(0, mostBytes))),
  };
}
