/** The question that is open in the workbench: its answer, and how that did when it was last checked. */

import { signal } from "@preact/signals";
import type { Program } from "../engine/types.ts";
import { accepted, newMarker, reasonOf } from "../marking/engine.ts";
import type { CaseForm, Marked, Question, Scheme } from "../marking/types.ts";
import { workspace } from "../work/workspace.ts";
import { type Answer, answers } from "./answers.ts";

export const checker = newMarker();

export class Attempt {
  readonly answer;
  readonly checked = signal<{ text: string; marked: Marked }>();
  readonly isChecking = signal(false);
  readonly trouble = signal<string>();

  constructor(
    readonly id: string,
    readonly file: string,
    readonly question: Question,
    readonly scheme: Scheme,
    answer: Answer,
  ) {
    this.answer = signal(answer);
  }

  /** Run tries a routine with the first open case's call. A whole program asks for its input. */
  program(): Program {
    const { title, dialect, starter, cases } = this.question;
    const first = cases.find((it) => !it.hidden);
    const text = this.answer.value.text ?? starter;
    return { name: title || "Answer", dialect, text, ...this.setting(first), input: undefined };
  }

  /** What a case gives the answer. */
  setting(of: CaseForm | undefined): Pick<Program, "given" | "call" | "input" | "files"> {
    const given = [this.question.given, of?.given ?? ""].map((it) => it.trimEnd()).filter(Boolean);
    return {
      given: given.join("\n") || undefined,
      call: of?.call.trim() || undefined,
      input: of?.input || undefined,
      files: new Map(of?.files.map(([name, text]) => [name, new TextEncoder().encode(text)])),
    };
  }

  /** Throws if it cannot be stored. */
  keep(changes: Partial<Answer>): void {
    this.answer.value = { ...this.answer.value, ...changes };
    answers.put(this.id, this.answer.value);
  }

  /** As `keep`, for changes that it does little harm to lose. */
  tryToKeep(changes: Partial<Answer>): void {
    try {
      this.keep(changes);
    } catch {
      // The workspace tells the visitor as soon as there is an answer to lose.
    }
  }

  async check(): Promise<void> {
    if (this.isChecking.value) return;
    const { text } = workspace.program.value;
    this.isChecking.value = true;
    this.trouble.value = undefined;
    try {
      const marked = await accepted(checker.call("check", this.file, text));
      this.checked.value = marked && { text, marked };
      const { total } = this.scheme;
      const { best } = this.answer.value;
      const earned = Math.max(marked?.earned ?? 0, best?.total === total ? best.earned : 0);
      this.tryToKeep({ best: { earned, total } });
    } catch (error) {
      if (this.isChecking.value) this.trouble.value = reasonOf(error);
    }
    this.isChecking.value = false;
  }

  stop(): void {
    if (!this.isChecking.value) return;
    this.isChecking.value = false;
    checker.reset("stopped");
  }
}
