/** The Teach view: the teacher's questions at `#teach`, and one of them at `#teach/ID/STEP`. */

import { fragment, setFragment } from "../frame/address.ts";
import { Remark } from "../marking/feedback.tsx";
import { useDrop } from "../platform/drop.ts";
import { nameOf } from "../programs/dialect-names.ts";
import { Button, UploadButton } from "../ui/button.tsx";
import { Card, Cards, Entry } from "../ui/card.tsx";
import { notifyBriefly } from "../ui/notice.tsx";
import { count } from "../ui/wording.ts";
import { isQuestionFile } from "../work/open.ts";
import { BLANK_FORM, drafts, openQuestion, removeDraft, startDraft, stored, titleOf } from "./drafts.ts";
import { QuestionSteps } from "./question.tsx";
import "./teaching.css";

const examples = import.meta.glob<string>("../../../examples/marking/*.toml", {
  query: "?raw",
  import: "default",
  eager: true,
});

const PATTERNS = [
  ["temperatures", "A calculation", "The values that it prints are checked."],
  ["lockers", "A function", "It uses given data, and what it returns is checked."],
  ["triangles", "An answer in words", "What it says, and never says, is checked."],
  ["register", "A file", "The file that it writes is checked."],
  ["staircase", "A pattern", "Every character is checked."],
] as const;

async function open(file: File | undefined): Promise<void> {
  if (file && isQuestionFile(file)) await openQuestion(file);
  else notifyBriefly("To mark a class's work, open its question first.");
}

export function TeachView() {
  const [, id = "", step] = fragment.value.split("/");
  const draft = drafts.value.get(id);
  return draft ? <QuestionSteps key={id} {...{ id, draft, step }} /> : <Questions />;
}

function Questions() {
  useDrop(({ files }) => open(files[0]));
  const remove = (id: string, title: string) => confirm(`Delete ${title}? This cannot be undone.`) && removeDraft(id);
  return (
    <div class="sheet">
      <div class="cluster">
        <div class="grows">
          <h2>Teach</h2>
          <p class="muted">
            Write a question, share it as a link, and mark the class's work. Nothing leaves this device.
          </p>
        </div>
        <Button
          id="new-question"
          kind="primary"
          icon="plus"
          onClick={() => startDraft({ opened: "", form: BLANK_FORM })}
        >
          New question
        </Button>
        <UploadButton id="open-draft" accept=".toml" onFiles={([file]) => open(file)}>
          Open a question file
        </UploadButton>
      </div>
      {stored.countUnreadable() > 0 && (
        <Remark text="Some questions are damaged, or were saved by a newer playground. They have been left as they are." />
      )}
      {drafts.value.size > 0 && (
        <section class="stack">
          <h3>
            Your questions <small>They are kept in this browser only, so download any that you need elsewhere.</small>
          </h3>
          <ul id="drafts" class="entries">
            {[...drafts.value].map(([id, draft]) => (
              <Entry
                key={id}
                title={titleOf(draft)}
                detail={`${nameOf(draft.form.dialect)} · ${count(draft.form.cases.length, "case")}`}
                onClick={() => setFragment(`#teach/${id}`, "push")}
              >
                <Button
                  kind="quiet"
                  label={`Mark ${titleOf(draft)}`}
                  onClick={() => setFragment(`#teach/${id}/mark`, "push")}
                >
                  Mark
                </Button>
                <Button kind="quiet" label={`Delete ${titleOf(draft)}`} onClick={() => remove(id, titleOf(draft))}>
                  Delete
                </Button>
              </Entry>
            ))}
          </ul>
        </section>
      )}
      <section id="patterns" class="stack">
        <h3>Start from an example</h3>
        <Cards>
          {PATTERNS.map(([name, title, detail]) => (
            <Card title={title} onClick={() => openQuestion(examples[`../../../examples/marking/${name}.toml`] ?? "")}>
              <small>{detail}</small>
            </Card>
          ))}
        </Cards>
      </section>
    </div>
  );
}
