/** What the console shows: the latest output, the errors that ended the run, and a request for input. */

import { batch, signal } from "@preact/signals";
import type { Diagnostic } from "../engine/types.ts";
import type { Input } from "../run/types.ts";
import { type Chunk, CONSOLE_LENGTH, withoutFirst } from "./chunks.ts";

export interface InputRequest {
  /** Where the program is waiting. */
  place?: { file: string; line: number };
  /** The number of lines that the run has read. */
  linesRead: number;
  answer: (input: Input) => void;
}

class Terminal {
  /** Missing until something has been run. */
  readonly chunks = signal<Chunk[]>();
  readonly isCut = signal(false);
  /** With the text that they were found in. */
  readonly errors = signal<{ text: string; diagnostics: Diagnostic[] }>();
  readonly request = signal<InputRequest>();
  /** Lines that were pasted, or entered while the run was busy. They answer the next requests. */
  typedAhead: Input[] = [];

  clear(isCut = false): void {
    batch(() => {
      this.chunks.value = [];
      this.isCut.value = isCut;
      this.errors.value = undefined;
    });
  }

  reset(): void {
    this.clear();
    this.chunks.value = undefined;
  }

  add(added: Chunk[]): void {
    const chunks = [...(this.chunks.value ?? [])];
    for (const { kind, text } of added) {
      const last = kind === "output" && chunks.at(-1)?.kind === kind ? chunks.pop() : undefined;
      chunks.push({ kind, text: (last?.text ?? "") + text });
    }
    const excess = chunks.reduce((length, { text }) => length + text.length, -CONSOLE_LENGTH);
    if (excess > 0) this.isCut.value = true;
    this.chunks.value = withoutFirst(excess, chunks);
  }

  fail(text: string, diagnostics: Diagnostic[]): void {
    this.errors.value = { text, diagnostics };
  }

  /** The request stays after its answer, so that a phone's keyboard does not close between one line and the next. */
  ask(request: InputRequest): void {
    const ahead = this.typedAhead.shift();
    if (ahead === undefined) this.request.value = request;
    else request.answer(ahead);
  }

  stopAsking(): void {
    this.request.value = undefined;
  }
}

export const terminal = new Terminal();
