/** The question beside the editor, with Check and the result of each case. */

import { useEffect, useRef } from "preact/hooks";
import type { Diagnostic } from "../engine/types.ts";
import { CaseRow, Fault, NumberedListing, Remark } from "../marking/feedback.tsx";
import type { CaseForm } from "../marking/types.ts";
import { DiagnosticCard } from "../problems/card.tsx";
import { runner } from "../run/runner.ts";
import { Button } from "../ui/button.tsx";
import { showDialog } from "../ui/dialog.tsx";
import { Markdown } from "../ui/markdown.tsx";
import { count } from "../ui/wording.ts";
import { workspace } from "../work/workspace.ts";
import { isSolved } from "./answers.ts";
import type { Attempt } from "./attempt.ts";
import { BANK } from "./bank.ts";
import { HandIn } from "./hand-in.tsx";
import "./practice.css";

export function QuestionPanel({ attempt }: { attempt: Attempt }) {
  const { title, syllabus, topic, difficulty, text, given, dialect, starter, model } = attempt.question;
  const isOurs = BANK.some(({ id }) => id === attempt.id);
  const startAgain = () => {
    if (confirm("Replace your answer with the code that it started from?")) workspace.change({ text: starter });
  };
  return (
    <>
      <div id="question" class="scroller stack" role="region" aria-label="Statement and cases" tabIndex={0}>
        <div>
          <small>{[syllabus, topic, difficulty].filter(Boolean).join(" · ")}</small>
          <h3 id="question-title">{title || "Untitled question"}</h3>
        </div>
        <Markdown text={text} topLevel={4} />
        {given.trim() && (
          <>
            <h4>Given, so you need not write it</h4>
            <NumberedListing label="Given code" dialect={dialect} text={given} />
          </>
        )}
        <Cases attempt={attempt} />
        {isOurs && model !== null && isSolved(attempt.answer.value) && (
          <details id="model">
            <summary>Compare with a model answer</summary>
            <NumberedListing label="Model answer" dialect={dialect} text={model} />
          </details>
        )}
        <div class="cluster">
          {!isOurs && (
            <Button id="hand-in" icon="download" onClick={() => showDialog(<HandIn question={attempt.question} />)}>
              Download to hand in
            </Button>
          )}
          <Button id="reset-answer" kind="quiet" icon="again" onClick={startAgain}>
            Start again
          </Button>
        </div>
      </div>
      <CheckBar attempt={attempt} />
    </>
  );
}

function Cases({ attempt }: { attempt: Attempt }) {
  const { scheme, question } = attempt;
  const { marked, text } = attempt.checked.value ?? {};
  const card = (diagnostic: Diagnostic) => <DiagnosticCard {...{ diagnostic, text }} />;
  const results = marked && !marked.ownErrors ? marked.results : undefined;
  const opened = scheme.cases.findIndex((it, at) => !it.isHidden && results?.[at]?.verdict.name !== "pass");
  const section = useRef<HTMLDivElement>(null);
  useEffect(() => {
    if (marked) section.current?.scrollIntoView({ block: "start" });
  }, [marked]);
  const tryCase = (of: CaseForm | undefined, isDebugged: boolean) => {
    workspace.change(attempt.setting(of));
    return runner.start({ isDebugged });
  };
  return (
    <div id="cases" class="stack" ref={section}>
      <h4>Cases</h4>
      {marked?.ownErrors && <Fault verdict={marked.ownErrors} card={card} />}
      <ul class="cases" key={marked}>
        {scheme.cases.map((of, at) => (
          <CaseRow of={of} result={results?.[at]} isOpen={at === opened && !marked?.ownErrors} card={card}>
            {results?.[at]?.verdict.name === "review" && (
              <p class="muted">
                This may be right, but only a teacher could tell. To be sure of the marks, output just the values that
                are asked for, in order, and not as words inside quotes.
              </p>
            )}
            <div class="cluster">
              <Button icon="run" label={`Run case: ${of.name}`} onClick={() => tryCase(question.cases[at], false)}>
                Run case
              </Button>
              <Button icon="debug" label={`Debug case: ${of.name}`} onClick={() => tryCase(question.cases[at], true)}>
                Debug case
              </Button>
            </div>
          </CaseRow>
        ))}
      </ul>
      {question.hiddenCases > 0 && (
        <p id="hidden-cases" class="muted">
          Your teacher will also try {count(question.hiddenCases, "hidden case")}.
        </p>
      )}
      {marked?.notes.map((note) => (
        <Remark text={note} />
      ))}
      {marked && marked.warnings.length > 0 && (
        <>
          <h4>Warnings, which cost no marks here</h4>
          {marked.warnings.map(card)}
        </>
      )}
    </div>
  );
}

function CheckBar({ attempt }: { attempt: Attempt }) {
  const { isChecking, trouble, checked, scheme } = attempt;
  const { marked, text } = checked.value ?? {};
  const isCurrent = text === workspace.program.value.text && !isChecking.value;
  const isPerfect = isCurrent && marked?.results.every(({ verdict }) => verdict.name === "pass");
  const score = () => {
    if (isChecking.value) return "Checking…";
    if (!marked) return "";
    if (!isCurrent) return "Changed since it was checked";
    if (marked.ownErrors) return "It cannot run yet";
    const pending = marked.pending > 0 ? `, and ${marked.pending} to review` : "";
    return `${marked.earned} of ${count(scheme.total, "mark")}${pending}`;
  };
  return (
    <div id="check-bar" class="bar">
      <Button
        id="check"
        kind="primary"
        icon={isChecking.value ? "stop" : "tick"}
        onClick={() => (isChecking.value ? attempt.stop() : attempt.check())}
      >
        {isChecking.value ? "Stop" : "Check"}
      </Button>
      <span id="score" role="status" class={isPerfect ? "perfect" : isCurrent ? "" : "muted"}>
        {trouble.value ?? score()}
      </span>
      {isPerfect && (
        <a id="more-questions" href="#practise">
          More questions
        </a>
      )}
    </div>
  );
}
