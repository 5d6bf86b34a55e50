/** Opens a question in the workbench: one of ours, one that is stored, a file or a link. */

import { accepted, reader, reasonOf } from "../marking/engine.ts";
import { fromQuestionLink, readQuestion } from "../marking/question-file.ts";
import { closeDialog, Dialog, showDialog } from "../ui/dialog.tsx";
import { notify } from "../ui/notice.tsx";
import { Sentence } from "../ui/sentence.tsx";
import { Unreadable } from "../work/format.ts";
import { digest } from "../work/link.ts";
import { LINK_TROUBLES, openProgram } from "../work/open.ts";
import { type Companion, workspace } from "../work/workspace.ts";
import { answers } from "./answers.ts";
import { Attempt, checker } from "./attempt.ts";
import { BANK } from "./bank.ts";
import { QuestionPanel } from "./panel.tsx";

const ADDRESS = "#question/";
const QUIET_WAIT_MS = 400;

let current: { attempt: Attempt; companion: Companion } | undefined;

/** Follows `#question/ID`, or a link. */
export function openQuestionAt(fragment: string): Promise<void> {
  return patiently(async () => {
    if (!fragment.startsWith(ADDRESS)) return openSet(await fromQuestionLink(fragment), fragment);
    const id = fragment.slice(ADDRESS.length);
    const file = BANK.find((it) => it.id === id)?.file ?? answers.get(id)?.question;
    if (file !== undefined) return open(id, file, fragment);
    closeDialog();
    notify("That question is not in this browser. Open its link or its file again.");
  });
}

export function openQuestionFile(file: File): Promise<void> {
  return patiently(async () => {
    const text = await readQuestion(file);
    await (text === undefined ? closeDialog() : openSet(text));
  });
}

/** Says so if the module is slow to arrive, or if the question cannot be used. */
async function patiently(opening: () => Promise<void>): Promise<void> {
  const say = (title: string, text: string) =>
    showDialog(
      <Dialog title={title}>
        <p role="status">
          <Sentence text={text} />
        </p>
      </Dialog>,
    );
  const timer = setTimeout(() => say("Opening the question", "Loading…"), QUIET_WAIT_MS);
  try {
    await opening();
  } catch (error) {
    say("This question cannot be opened", error instanceof Unreadable ? LINK_TROUBLES[error.reason] : reasonOf(error));
  }
  clearTimeout(timer);
}

/** A file's address holds only its ID, since the file may be the teacher's own. */
function openSet(file: string, link?: string): Promise<void> {
  const id = `set/${digest(file)}`;
  return open(id, file, link ?? ADDRESS + id);
}

async function open(id: string, file: string, fragment: string): Promise<void> {
  current?.attempt.stop();
  const question = await accepted(reader.call("outline", file));
  const scheme = await accepted(checker.call("scheme", file));
  const { title, dialect } = question;
  const isSet = !BANK.some((it) => it.id === id);
  const own = answers.get(id);
  // A teacher who corrects a question gives out a new link.
  const earlier =
    isSet && !own && title !== ""
      ? answers.list().find((it) => it.question && it.text !== null && it.title === title && it.dialect === dialect)
      : undefined;
  const fresh = { title, dialect, text: earlier?.text ?? null, best: null, question: isSet ? file : undefined };
  const attempt = new Attempt(id, file, question, scheme, own ?? fresh);

  const companion: Companion = {
    title: "Question",
    View: () => <QuestionPanel attempt={attempt} />,
    fragment,
    save: ({ text }) => {
      if (text !== answers.get(id)?.text) attempt.keep({ text });
    },
  };
  if (!(await openProgram({ program: attempt.program(), companion }))) return closeDialog();
  current = { attempt, companion };
  if (isSet && !own) attempt.tryToKeep({});
  if (earlier) notify("This starts from your answer to an earlier question of the same title.");
}

answers.onChange((answer) => {
  if (answer.id !== current?.attempt.id || workspace.companion.value !== current.companion) return;
  current.attempt.answer.value = answer;
  if (answer.text !== null && answer.text !== workspace.program.value.text) workspace.change({ text: answer.text });
});
