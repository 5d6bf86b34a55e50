/** Giving a question to students, as a link or a file. Both hold only the student's copy. */

import { accepted, reasonOf } from "../marking/engine.ts";
import { Remark } from "../marking/feedback.tsx";
import { toQuestionLink } from "../marking/question-file.ts";
import { download } from "../platform/transfer.ts";
import { useLatest } from "../platform/use-latest.ts";
import { Button, CopyButton } from "../ui/button.tsx";
import { reviewer } from "./review.ts";

async function prepare(file: string) {
  const copy = await accepted(reviewer.call("studentCopy", file));
  return { copy, fragment: await toQuestionLink(copy).catch(() => undefined) };
}

export function ShareStep({ file, title }: { file: string; title: string }) {
  const prepared = useLatest(() => prepare(file), [file]);
  if (prepared instanceof Error) return <Remark text={reasonOf(prepared)} />;
  if (!prepared) return <p class="muted">Preparing…</p>;
  const { copy, fragment } = prepared;
  const link = fragment && location.protocol !== "file:" && new URL(fragment, location.href).href;
  return (
    <div id="sharing" class="stack">
      <p>
        Students get the statement, the given code and the open cases with their results, and can check their own
        answers. <b>Your model answer and the hidden cases are left out.</b> Nothing is uploaded.
      </p>
      <section class="plate stack">
        <h3>As a link</h3>
        {link ? (
          <div class="cluster">
            <input
              id="link"
              class="grows"
              aria-label="Link"
              readOnly
              value={link}
              onFocus={(event) => event.currentTarget.select()}
            />
            <CopyButton kind="primary" text={link} />
          </div>
        ) : (
          <p id="no-link">
            {fragment
              ? "This page was opened from your own disk, so a link to it would not work for anyone else."
              : "This question is too large for a link."}{" "}
            Give students the file instead.
          </p>
        )}
        {fragment && (
          <p class="muted">
            {link && "The link holds the question as it is now, so share it again after a change. "}
            <a id="try" href={fragment}>
              Try it as a student
            </a>
          </p>
        )}
      </section>
      <section class="plate stack">
        <h3>As a file</h3>
        <div class="cluster">
          <p class="grows muted">Students open it under Practise, or drop it on the page.</p>
          <Button id="download-copy" icon="download" onClick={() => download(`${title} (for students).toml`, copy)}>
            Download the student's copy
          </Button>
        </div>
      </section>
    </div>
  );
}
