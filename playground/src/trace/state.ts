/** What the visitor has chosen for the trace table, and has written in it. A begun worksheet is saved with its run. */

import { computed, signal } from "@preact/signals";
import { Records } from "../platform/records.ts";
import { runner } from "../run/runner.ts";
import type { Recording } from "../run/types.ts";
import { digest } from "../work/link.ts";
import { workspace } from "../work/workspace.ts";
import type { Layout } from "./types.ts";

export const LAYOUTS: Record<Layout, string> = {
  exam: "Exam table",
  iterations: "By iteration",
  calls: "Calls",
  lines: "Every line",
};

export const layout = signal<Layout>("exam");
export const watch = signal("");
export const isFilling = signal(false);
/** With the seed of the run whose input it replaces, so that it lapses at the next run. */
const typed = signal<{ input?: string; seed: number }>();
export const typedInput = computed(() =>
  typed.value?.seed === runner.subject().recording.seed ? typed.value.input : undefined,
);
/** The worksheet's cells, from the top, by their column's heading. */
export const answers = signal(new Map<string, string[]>());

interface Worksheet extends Omit<Recording, "program"> {
  layout: Layout;
  watch: string;
  typedInput?: string;
  answers: [heading: string, cells: string[]][];
}

const isText = (it: unknown) => typeof it === "string";
const isListOf = (it: unknown, isItem: (item: unknown) => boolean) => Array.isArray(it) && it.every(isItem);

const worksheets = new Records<Worksheet>(
  "pseudo:worksheet:",
  ({ layout, watch, typedInput = "", seed, today, inputs, answers }) =>
    isListOf([watch, typedInput], isText) &&
    Object.keys(LAYOUTS).some((it) => it === layout) &&
    isListOf([seed, ...(today as unknown[])], Number.isInteger) &&
    isListOf(inputs, (it) => it === null || isText(it)) &&
    isListOf(answers, (it) => Array.isArray(it) && isText(it[0]) && isListOf(it[1], isText)),
);

/** The ID that the open program's worksheet was last saved under. It changes with the text. */
let savedId: string | undefined;

function idOfProgram(): string {
  return digest(workspace.program.value.text);
}

export function typeInput(input: string): void {
  typed.value = { input, seed: runner.subject().recording.seed };
}

export function saveWorksheet(): void {
  const { seed, today, inputs } = runner.subject().recording;
  const id = answers.value.size > 0 ? idOfProgram() : undefined;
  const choices = { layout: layout.value, watch: watch.value, typedInput: typedInput.value };
  try {
    if (id) worksheets.put(id, { ...choices, seed, today, inputs, answers: [...answers.value] });
    if (savedId && savedId !== id) worksheets.remove(savedId);
    savedId = id;
  } catch {
    // It can still be filled in and checked.
  }
}

function restoreWorksheet(): void {
  const saved = worksheets.get(idOfProgram());
  savedId = saved?.id;
  if (saved) {
    const { seed, today, inputs } = saved;
    runner.latest.value ??= { program: workspace.program.value, seed, today, inputs };
    layout.value = saved.layout;
    isFilling.value = true;
  }
  watch.value = saved?.watch ?? "";
  answers.value = new Map(saved?.answers);
  typed.value = saved && { input: saved.typedInput, seed: saved.seed };
}

workspace.opening.subscribe(restoreWorksheet);
