/** Tries a draft's model answer on its cases, as it is typed. */

import { useRef } from "preact/hooks";
import { accepted, newMarker, reader, reasonOf, Refused } from "../marking/engine.ts";
import type { Refusal, Scheme } from "../marking/types.ts";
import { useLatest } from "../platform/use-latest.ts";
import type { Draft } from "./drafts.ts";

const TYPING_PAUSE_MS = 400;

export const reviewer = newMarker();

export type Review = { draft: Draft } & (
  { file: string; scheme: Scheme; refusal?: undefined } | { file?: undefined; scheme?: undefined; refusal: Refusal }
);

/** The case that a question is refused for, and what that lacks if it only expects nothing yet. */
export function faultOf({ draft: { form }, refusal }: Review): { at?: number; lacks?: "model" | "input" | "words" } {
  const reason = refusal?.reason ?? "";
  const expectsNothing = reason.includes("expects nothing");
  if (form.model.trim() === "") return expectsNothing ? { lacks: "model" } : {};
  const at = form.cases.findIndex(({ name }, at) => reason.includes(`\`${name.trim() ? name : `case ${at + 1}`}\``));
  const blamed = form.cases[at];
  if (!blamed || !expectsNothing) return { at };
  return { at, lacks: (blamed.input + blamed.call).trim() === "" ? "input" : "words" };
}

export function fileOf({ form, opened }: Draft): Promise<string> {
  return accepted(reader.call("fileOf", form, opened));
}

async function review(draft: Draft): Promise<Review> {
  try {
    const file = await fileOf(draft);
    return { draft, file, scheme: await accepted(reviewer.call("scheme", file)) };
  } catch (error) {
    return { draft, refusal: error instanceof Refused ? error.refusal : { reason: reasonOf(error), diagnostics: [] } };
  }
}

/** The latest review, which is of an earlier draft until the next is ready. */
export function useReview(draft: Draft): Review | undefined {
  const latest = useRef(draft);
  latest.current = draft;
  const last = useRef<Review>(undefined);
  const ask = async () => {
    for (let seen = last.current?.draft; seen && seen !== latest.current;) {
      seen = latest.current;
      await new Promise((resolve) => setTimeout(resolve, TYPING_PAUSE_MS));
    }
    if (last.current?.draft !== latest.current) last.current = await review(latest.current);
    return last.current;
  };
  const answer = useLatest(ask, [draft]);
  return answer instanceof Error ? undefined : answer;
}
