/** The questions that a teacher is writing, as this browser keeps them. */

import { signal } from "@preact/signals";
import { isDialect, USUAL_DIALECT } from "../engine/dialects.ts";
import { setFragment } from "../frame/address.ts";
import { accepted, reader, reasonOf } from "../marking/engine.ts";
import { readQuestion } from "../marking/question-file.ts";
import type { CaseForm, Form } from "../marking/types.ts";
import { Records } from "../platform/records.ts";
import { newId } from "../platform/storage.ts";
import { notify } from "../ui/notice.tsx";

export interface Draft {
  /** The file that it began as, whose comments and layout are saved again. Empty for a new question. */
  opened: string;
  form: Form;
}

export const BLANK_CASE: CaseForm = {
  origin: null,
  name: "",
  marks: null,
  hidden: false,
  given: "",
  call: "",
  input: "",
  files: [],
  values: null,
  says: "",
  neverSays: "",
  output: null,
  writes: null,
};

export const BLANK_FORM: Form = {
  title: "",
  dialect: USUAL_DIALECT,
  syllabus: "",
  topic: "",
  difficulty: null,
  text: "",
  given: "",
  starter: "",
  model: "",
  cases: [BLANK_CASE],
};

/** Whether each field is of the same type as the blank's, where that has one. */
function isLike<T extends object>(json: unknown, blank: T): json is T {
  const fields = (json ?? {}) as Record<string, unknown>;
  return Object.entries(blank).every(([key, it]) =>
    it === null ? key in fields : fields[key]?.constructor === (it as object).constructor,
  );
}

export const stored = new Records<Draft>(
  "pseudo:question:",
  ({ opened, form }) =>
    typeof opened === "string" &&
    isLike(form, BLANK_FORM) &&
    isDialect(form.dialect) &&
    form.cases.every((it) => isLike(it, BLANK_CASE)),
);

/** By ID, the latest first. They last as long as the tab, even where nothing can be stored. */
export const drafts = signal(new Map<string, Draft>(stored.list().map((it) => [it.id, it])));
export const isAtRisk = signal(false);

function hold(id: string, draft: Draft): void {
  drafts.value = new Map([[id, draft], ...[...drafts.value].filter(([other]) => other !== id)]);
}

stored.onChange((draft) => hold(draft.id, draft));
addEventListener("beforeunload", (event) => isAtRisk.value && event.preventDefault());

export function keepDraft(id: string, draft: Draft): void {
  hold(id, draft);
  try {
    stored.put(id, draft);
    isAtRisk.value = false;
  } catch {
    if (!isAtRisk.value) notify("This browser's storage is full or blocked. Download the question to keep it.");
    isAtRisk.value = true;
  }
}

export function removeDraft(id: string): void {
  drafts.value = new Map([...drafts.value].filter(([other]) => other !== id));
  stored.remove(id);
}

export function startDraft(draft: Draft): void {
  const id = newId();
  keepDraft(id, draft);
  setFragment(`#teach/${id}`, "push");
}

/** A file that is opened again goes back to its draft, unless that has been changed. */
async function openDraft(opened: string): Promise<void> {
  const form = await accepted(reader.call("formOf", opened));
  const isSame = (it: Draft) => it.opened === opened && JSON.stringify(it.form) === JSON.stringify(form);
  const [id] = [...drafts.value].find(([, it]) => isSame(it)) ?? [];
  if (id === undefined) startDraft({ opened, form });
  else setFragment(`#teach/${id}`, "push");
}

/** Takes a question's file, or its text. */
export async function openQuestion(file: File | string): Promise<void> {
  try {
    const text = typeof file === "string" ? file : await readQuestion(file);
    if (text !== undefined) await openDraft(text);
  } catch (error) {
    notify(`This question cannot be opened. ${reasonOf(error).replaceAll("`", "")}`);
  }
}

export function titleOf({ form }: Draft): string {
  return form.title.trim() || "Untitled question";
}
