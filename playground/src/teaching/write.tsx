/** The form in which a question is written. */

import { dialectNamed, DIALECTS } from "../engine/dialects.ts";
import { type CaseForm, DIFFICULTIES, type Difficulty, type Form, type Parts } from "../marking/types.ts";
import { nameOf } from "../programs/dialect-names.ts";
import { Button } from "../ui/button.tsx";
import { notify } from "../ui/notice.tsx";
import { CaseFields, Fold } from "./case-form.tsx";
import { BLANK_CASE } from "./drafts.ts";
import { Choice, CodeField, LineField, LinesField } from "./fields.tsx";
import { faultOf, type Review } from "./review.ts";

interface WriteProps {
  form: Form;
  review: Review | undefined;
  /** `change` is given the form as it is by then. */
  onChange: (change: (form: Form) => Partial<Form>) => void;
}

const plain = (values: readonly string[]): Parts => [["", "None"], ...values.map((it): Parts[0] => [it, it])];

export function WriteStep({ form, review, onChange }: WriteProps) {
  const { dialect } = form;
  const { syllabuses } = dialectNamed(dialect);
  const bind = (name: "title" | "syllabus" | "topic" | "text" | "given" | "starter" | "model") => ({
    name,
    value: form[name],
    onChange: (value: string) => onChange(() => ({ [name]: value })),
  });
  return (
    <div id="form">
      <section class="stack" aria-label="The question">
        <h3>The question</h3>
        <div class="plate stack">
          <LineField {...bind("title")} label="Title" />
          <div class="pair">
            <Choice
              name="dialect"
              label="Dialect"
              value={dialect}
              options={DIALECTS.map(({ name }) => [name, nameOf(name)])}
              onChange={(dialect) => onChange(() => ({ dialect, syllabus: "" }))}
            />
            {(syllabuses.length > 0 || form.syllabus) && (
              <Choice {...bind("syllabus")} label="Syllabus" note="adds its warnings" options={plain(syllabuses)} />
            )}
          </div>
          <LinesField {...bind("text")} label="Statement" note="Markdown: **bold**, `code`, lists and tables" isProse />
          <CodeField
            {...bind("given")}
            dialect={dialect}
            isNumbered
            label="Given code"
            note="optional: declarations and data that come before every answer"
          />
          <CodeField
            {...bind("model")}
            dialect={dialect}
            isNumbered
            label="Model answer"
            note="students never get it"
          />
          <CodeField
            {...bind("starter")}
            dialect={dialect}
            label="Starter code"
            note="optional: what a student's editor starts with"
          />
          <Fold name="filing" title="Topic and difficulty" isWanted={form.topic !== "" || form.difficulty !== null}>
            <div class="pair">
              <LineField {...bind("topic")} label="Topic" />
              <Choice
                name="difficulty"
                label="Difficulty"
                value={form.difficulty ?? ""}
                options={plain(DIFFICULTIES)}
                onChange={(it) => onChange(() => ({ difficulty: (it || null) as Difficulty | null }))}
              />
            </div>
          </Fold>
        </div>
      </section>
      <Cases {...{ form, review, onChange }} />
    </div>
  );
}

function Cases({ form: { cases, dialect }, review, onChange }: WriteProps) {
  const change = (edit: (cases: CaseForm[]) => CaseForm[]) => onChange((form) => ({ cases: edit(form.cases) }));
  const remove = (of: CaseForm, at: number) => {
    change((all) => all.toSpliced(at, 1));
    notify(`Case ${at + 1} was removed.`, { title: "Undo", run: () => change((all) => all.toSpliced(at, 0, of)) });
  };
  const fault = review ? faultOf(review) : {};
  const isInStep = review?.draft.form.cases.length === cases.length;
  return (
    <section class="stack" aria-label="Cases">
      <h3>
        Cases <small>Your model answer shows what each expects. Students get no hidden case.</small>
      </h3>
      <ul id="case-forms" class="stack">
        {cases.map((of, at) => (
          <CaseFields
            {...{ of, dialect }}
            number={at + 1}
            expected={isInStep ? review.scheme?.cases[at]?.expected : undefined}
            isFaulty={fault.at === at && fault.lacks !== "input"}
            lacksWords={fault.at === at && fault.lacks === "words"}
            onChange={(changes) => change((all) => all.map((it, place) => (place === at ? { ...it, ...changes } : it)))}
          >
            <Button
              class="move-up"
              kind="quiet"
              icon="up"
              label={`Move case ${at + 1} up`}
              isDisabled={at === 0}
              onClick={() => change((all) => all.toSpliced(at, 1).toSpliced(at - 1, 0, of))}
            />
            <Button
              class="copy-case"
              kind="quiet"
              icon="copy"
              label={`Copy case ${at + 1}`}
              onClick={() => change((all) => all.toSpliced(at + 1, 0, { ...of, origin: null, name: "" }))}
            />
            <Button
              class="remove-case"
              kind="quiet"
              icon="close"
              label={`Remove case ${at + 1}`}
              isDisabled={cases.length === 1}
              onClick={() => remove(of, at)}
            />
          </CaseFields>
        ))}
      </ul>
      <div class="cluster">
        <Button id="add-case" icon="plus" onClick={() => change((all) => [...all, BLANK_CASE])}>
          Add a case
        </Button>
      </div>
    </section>
  );
}
