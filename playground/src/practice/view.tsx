/** The Practise view: the questions that a teacher has set, and ours by course, topic and difficulty. */

import { signal, useSignal } from "@preact/signals";
import { DIALECTS } from "../engine/dialects.ts";
import { accepted, reader, reasonOf } from "../marking/engine.ts";
import { Remark } from "../marking/feedback.tsx";
import { DIFFICULTIES, type Question } from "../marking/types.ts";
import { setting } from "../platform/storage.ts";
import { useLatest } from "../platform/use-latest.ts";
import { nameOf } from "../programs/dialect-names.ts";
import { Button, UploadButton } from "../ui/button.tsx";
import { Card, Cards, Entry } from "../ui/card.tsx";
import { Icon } from "../ui/icon.tsx";
import { type Answer, answers, isSolved } from "./answers.ts";
import { BANK } from "./bank.ts";
import { openQuestionAt, openQuestionFile } from "./open.tsx";
import "./practice.css";

type Listed = Question & { id: string };

const SYLLABUSES: Record<string, string> = { "0478": "IGCSE 0478", "9618": "A Level 9618" };

const lastCourse = setting("localStorage", "pseudo:course");
const chosenCourse = signal(lastCourse.get());
const chosenDifficulty = signal("");

function courseOf({ syllabus, dialect }: Question): string {
  return syllabus ? (SYLLABUSES[syllabus] ?? syllabus) : nameOf(dialect);
}

async function listBank(): Promise<Listed[]> {
  const listed = BANK.map(async ({ id, file }) => ({ id, ...(await accepted(reader.call("outline", file))) }));
  const place = ({ dialect }: Question) => DIALECTS.findIndex(({ name }) => name === dialect);
  return (await Promise.all(listed)).sort((a, b) => place(a) - place(b));
}

export function PractiseView() {
  const bank = useLatest(listBank, []);
  return (
    <div class="sheet">
      <div class="cluster">
        <div class="grows">
          <h2>Practise</h2>
          <p class="muted">Write an answer, and check it at once. Your work is kept in this browser.</p>
        </div>
        <UploadButton id="open-question" accept=".toml" onFiles={([file]) => file && openQuestionFile(file)}>
          Open a question file
        </UploadButton>
      </div>
      {answers.countUnreadable() > 0 && (
        <Remark text="Some answers are damaged, or were saved by a newer playground. They have been left as they are." />
      )}
      <SetQuestions />
      {bank instanceof Error ? <Remark text={reasonOf(bank)} /> : bank ? <Bank bank={bank} /> : <p>Loading…</p>}
    </div>
  );
}

function SetQuestions() {
  const listSet = () => answers.list().filter(({ question }) => question !== undefined);
  const set = useSignal(listSet());
  const remove = (id: string, title: string) => {
    if (!confirm(`Delete ${title}, and your answer to it? This cannot be undone.`)) return;
    answers.remove(id);
    set.value = listSet();
  };
  if (set.value.length === 0) return null;
  return (
    <section class="stack">
      <h3>From your teacher</h3>
      <ul id="set-questions" class="entries">
        {set.value.map((answer) => {
          const { id } = answer;
          const title = answer.title || "Untitled question";
          return (
            <Entry
              key={id}
              title={title}
              detail={<Standing answer={answer} />}
              onClick={() => openQuestionAt(`#question/${id}`)}
            >
              <Button kind="quiet" label={`Delete ${title}`} onClick={() => remove(id, title)}>
                Delete
              </Button>
            </Entry>
          );
        })}
      </ul>
    </section>
  );
}

function Bank({ bank }: { bank: Listed[] }) {
  const courses = [...new Set(bank.map(courseOf))];
  const course = courses.find((it) => it === chosenCourse.value) ?? courses[0];
  const inCourse = bank.filter((it) => courseOf(it) === course);
  const solved = inCourse.filter(({ id }) => isSolved(answers.get(id))).length;
  const shown = inCourse.filter(({ difficulty }) => [difficulty, ""].includes(chosenDifficulty.value));
  return (
    <>
      <div class="cluster">
        <div id="courses" class="cluster grows" role="group" aria-label="Course">
          {courses.map((it) => (
            <Button isPressed={it === course} onClick={() => lastCourse.set((chosenCourse.value = it))}>
              {it}
            </Button>
          ))}
        </div>
        <label id="solved" class="cluster muted">
          {solved} of {inCourse.length} solved
          <progress value={solved} max={inCourse.length} />
        </label>
        <select
          id="difficulty"
          aria-label="Difficulty"
          value={chosenDifficulty.value}
          onChange={(event) => (chosenDifficulty.value = event.currentTarget.value)}
        >
          <option value="">Any difficulty</option>
          {DIFFICULTIES.map((it) => (
            <option value={it}>Only {it}</option>
          ))}
        </select>
      </div>
      <div id="topics">
        {[...new Set(shown.map(({ topic }) => topic))].map((topic) => (
          <section key={topic}>
            <h3>{topic}</h3>
            <Cards>
              {shown
                .filter((it) => it.topic === topic)
                .map((it) => (
                  <QuestionCard key={it.id} question={it} />
                ))}
            </Cards>
          </section>
        ))}
        {shown.length === 0 && <p class="muted">This course has no {chosenDifficulty.value} questions.</p>}
      </div>
    </>
  );
}

function QuestionCard({ question: { id, title, difficulty } }: { question: Listed }) {
  const grade = DIFFICULTIES.findIndex((it) => it === difficulty);
  return (
    <Card title={title} onClick={() => openQuestionAt(`#question/${id}`)}>
      <small class="card-foot">
        <span class="grade" aria-hidden="true">
          {DIFFICULTIES.map((_, at) => (
            <i class={at <= grade ? "on" : ""} />
          ))}
        </span>
        {difficulty}
        <Standing answer={answers.get(id)} />
      </small>
    </Card>
  );
}

function Standing({ answer }: { answer: Answer | undefined }) {
  if (isSolved(answer)) {
    return (
      <span class="standing outcome won">
        <Icon name="tick" />
        Solved
      </span>
    );
  }
  const { best, text = null } = answer ?? {};
  return (
    <span class="standing">{best ? `Best: ${best.earned} of ${best.total}` : text === null ? "" : "Started"}</span>
  );
}
