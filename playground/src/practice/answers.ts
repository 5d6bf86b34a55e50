/** Each question's answer and best marks, as this browser keeps them. */

import { Records } from "../platform/records.ts";

export interface Answer {
  title: string;
  dialect: string;
  /** Null until the starter is changed. */
  text: string | null;
  best: { earned: number; total: number } | null;
  /** The question's file, unless it is one of ours. */
  question?: string;
}

export const answers = new Records<Answer>("pseudo:answer:", ({ title, dialect, text, best, question = "" }) => {
  const { earned, total } = (best ?? { earned: 0, total: 0 }) as Record<string, unknown>;
  return (
    [title, dialect, question, text === null ? "" : text].every((it) => typeof it === "string") &&
    [earned, total].every((it) => typeof it === "number")
  );
});

export function isSolved(answer: Answer | undefined): boolean {
  return !!answer?.best && answer.best.earned === answer.best.total;
}
