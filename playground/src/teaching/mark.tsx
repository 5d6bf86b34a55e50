/** Taking the class's work, and following its marking. */

import { signal } from "@preact/signals";
import { Remark } from "../marking/feedback.tsx";
import type { HandedIn, Scheme } from "../marking/types.ts";
import { Button, UploadButton } from "../ui/button.tsx";
import { Tick } from "./fields.tsx";
import { chosen } from "./handed-in.ts";
import { Marking } from "./marking.ts";
import { Results } from "./results.tsx";

/** Each draft's latest marking, which lasts as long as the tab. Students' work is never stored. */
const markings = signal<Record<string, Marking>>({});
const isStrict = signal(false);

export function startMarking(id: string, file: string, scheme: Scheme, handedIn: HandedIn[]): void {
  markings.value[id]?.stop();
  markings.value = { ...markings.value, [id]: new Marking(file, scheme, isStrict.value, handedIn) };
}

export function MarkStep({ id, title, file, scheme }: { id: string; title: string; file: string; scheme: Scheme }) {
  const marking = markings.value[id];
  const start = (handedIn: HandedIn[]) => startMarking(id, file, scheme, handedIn);
  const [reports, trouble] = [marking?.reports.value, marking?.trouble.value];
  if (marking && !reports && !trouble) return <Progress marking={marking} />;
  return (
    <>
      {trouble && (
        <div id="trouble" class="lost" role="alert">
          <Remark text={trouble} />
        </div>
      )}
      {marking && reports && (marking.file !== file || marking.isStrict !== isStrict.value) && (
        <div id="outdated" class="cluster remark">
          The question or its strictness has changed since these marks were made.
          <Button id="mark-again" kind="primary" onClick={() => start(marking.handedIn)}>
            Mark again
          </Button>
        </div>
      )}
      {marking && reports && <Results title={title} scheme={marking.scheme} reports={reports} />}
      <div id="drop-zone" class="stack">
        <h3>{reports ? "Drop other work here to mark it instead" : "Drop the class's work here"}</h3>
        <p class="muted">
          A zip from Classroom, Teams, Moodle or Canvas, a folder, or loose files. Answers may be in text, Word or PDF
          files. They are marked on this device, and nothing is uploaded.
        </p>
        <div class="cluster">
          <UploadButton
            id="choose-work"
            kind={reports ? undefined : "primary"}
            multiple
            onFiles={(files) => start(chosen(files))}
          >
            Choose a zip or files
          </UploadButton>
          <UploadButton id="choose-folder" isFolder onFiles={(files) => start(chosen(files))}>
            Choose a folder
          </UploadButton>
        </div>
        <Tick name="strict" isOn={isStrict.value} onChange={(isOn) => (isStrict.value = isOn)}>
          Strict: reject informal spellings, and what the syllabus lacks
        </Tick>
      </div>
    </>
  );
}

function Progress({ marking }: { marking: Marking }) {
  const { done, total } = marking.progress.value ?? {};
  return (
    <div id="marking-progress" class="plate stack">
      <label class="stack">
        <span role="status">{total === undefined ? "Finding the students…" : `Marked ${done} of ${total}`}</span>
        {total === undefined ? <progress key="waiting" /> : <progress value={done} max={total} />}
      </label>
      <div class="cluster">
        <p class="grows muted">An endless loop is stopped after five seconds in each case.</p>
        <Button id="stop-marking" icon="stop" onClick={() => marking.stop()}>
          Stop
        </Button>
      </div>
    </div>
  );
}
