/** One of the teacher's questions, in three steps: write it, share it, and mark the class. */

import { setFragment } from "../frame/address.ts";
import { reasonOf } from "../marking/engine.ts";
import { ElsewhereCard, Remark } from "../marking/feedback.tsx";
import type { Form } from "../marking/types.ts";
import { useDrop } from "../platform/drop.ts";
import { download } from "../platform/transfer.ts";
import { Button } from "../ui/button.tsx";
import { Icon } from "../ui/icon.tsx";
import { notify, notifyBriefly } from "../ui/notice.tsx";
import { TabPanel, Tabs } from "../ui/tabs.tsx";
import { count } from "../ui/wording.ts";
import { isQuestionFile } from "../work/open.ts";
import { type Draft, drafts, isAtRisk, keepDraft, openQuestion, titleOf } from "./drafts.ts";
import { dropped } from "./handed-in.ts";
import { MarkStep, startMarking } from "./mark.tsx";
import { faultOf, fileOf, type Review, useReview } from "./review.ts";
import { ShareStep } from "./share.tsx";
import { WriteStep } from "./write.tsx";

const STEPS = [
  { id: "compose", title: "1. Write" },
  { id: "hand-out", title: "2. Share" },
  { id: "mark", title: "3. Mark" },
];

export function QuestionSteps({ id, draft, step }: { id: string; draft: Draft; step: string | undefined }) {
  const shown = STEPS.find((it) => it.id === step)?.id ?? "compose";
  const title = titleOf(draft);
  const review = useReview(draft);
  const ready = review?.draft === draft && review.scheme ? review : undefined;
  const change = (edit: (form: Form) => Partial<Form>) => {
    const { opened, form } = drafts.value.get(id) ?? draft;
    keepDraft(id, { opened, form: { ...form, ...edit(form) } });
  };
  useDrop(async (transfer) => {
    const [first] = transfer.files;
    if (transfer.files.length === 1 && first && isQuestionFile(first)) return openQuestion(first);
    if (!ready) return notifyBriefly("The question is not ready. Finish it, and then drop the work again.");
    setFragment(`#teach/${id}/mark`);
    await dropped(transfer).then(
      (handedIn) => startMarking(id, ready.file, ready.scheme, handedIn),
      (error: unknown) => notify(reasonOf(error)),
    );
  });
  const save = () =>
    fileOf(draft).then(
      (file) => download(`${title} (teacher's copy).toml`, file),
      (error: unknown) => notify(reasonOf(error)),
    );
  return (
    <div id="teacher">
      <div id="teacher-head">
        <Button
          id="all-questions"
          kind="quiet"
          icon="arrow"
          label="All your questions"
          onClick={() => setFragment("#teach", "push")}
        />
        <h2>{title}</h2>
        <small class={isAtRisk.value ? "at-risk" : ""}>{isAtRisk.value ? "Not saved" : "Saved"}</small>
        <Tabs label="Steps" tabs={STEPS} selected={shown} onSelect={(step) => setFragment(`#teach/${id}/${step}`)} />
        <Button
          id="download-question"
          icon="download"
          title="Your own copy, with the model answer and the hidden cases"
          onClick={save}
        >
          Download
        </Button>
      </div>
      <TabPanel id={shown}>
        <div class="sheet">
          {shown === "compose" && <WriteStep form={draft.form} review={review} onChange={change} />}
          {shown === "hand-out" && ready && <ShareStep file={ready.file} title={title} />}
          {shown === "mark" && ready && <MarkStep id={id} title={title} file={ready.file} scheme={ready.scheme} />}
          {shown !== "compose" && review?.refusal && (
            <p>First finish the question, under Write. What it needs is shown below.</p>
          )}
        </div>
      </TabPanel>
      {(shown === "compose" || ready?.scheme.warnings.length !== 0) && <Status draft={draft} review={review} />}
    </div>
  );
}

function Status({ draft, review }: { draft: Draft; review: Review | undefined }) {
  const { scheme, refusal } = review ?? {};
  const { at = 0, lacks } = review ? faultOf(review) : {};
  // The library's advice names the file's keys, and not the form's fields.
  const advice = {
    model: "Write a model answer, and give each case some input or a call.",
    input: `Give case ${at + 1} some input or a call. If it needs neither, check its words.`,
    words: `The model answer prints no values in case ${at + 1}. If its answer is in words, fill in Says. If it must print none, tick “It prints these values” and leave them empty.`,
  };
  const hidden = scheme?.cases.filter((it) => it.isHidden).length;
  return (
    <div id="review" class="stack" role="status" aria-busy={review?.draft !== draft} tabIndex={0}>
      {!review && <p class="muted">Trying the model answer…</p>}
      {lacks && <p>{advice[lacks]}</p>}
      {refusal && !lacks && (
        <div class="stack lost">
          <Remark text={refusal.reason} />
          {refusal.diagnostics.slice(0, 1).map((it) => (
            <ElsewhereCard diagnostic={it} />
          ))}
        </div>
      )}
      {scheme && (
        <p class="ready">
          <Icon name="tick" />
          Ready: {count(scheme.cases.length, "case")}
          {hidden ? ` (${hidden} hidden)` : ""}, worth {count(scheme.total, "mark")}.
        </p>
      )}
      {scheme?.warnings.map((warning) => (
        <Remark text={warning} />
      ))}
    </div>
  );
}
