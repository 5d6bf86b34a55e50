/** A class's marks: the reports to download, the commonest mistakes, and a row for each student. */

import { useSignal } from "@preact/signals";
import type { Diagnostic } from "../engine/types.ts";
import { CaseRow, ElsewhereCard, Fault, NumberedListing, Remark, VerdictTag } from "../marking/feedback.tsx";
import type { Marked, Marks, Scheme } from "../marking/types.ts";
import { download } from "../platform/transfer.ts";
import { Button } from "../ui/button.tsx";
import { Dialog, showDialog } from "../ui/dialog.tsx";
import { Menu } from "../ui/menu.tsx";
import { Sentence } from "../ui/sentence.tsx";
import { count } from "../ui/wording.ts";
import type { Reports } from "./marking.ts";

const MOST_MISTAKES = 3;
const OTHER_REPORTS = {
  "marks.csv": "Marks as CSV",
  "report.html": "The class's report",
  "marks.json": "JSON",
  "junit.xml": "JUnit XML",
};

interface ResultsProps {
  title: string;
  scheme: Scheme;
  reports: Reports;
}

function save({ title, reports }: ResultsProps, path: string): void {
  download(`${title} - ${path.split("/").at(-1)}`, reports.files.get(path) ?? "");
}

function scoreOf({ earned, pending }: Marked, { total }: Scheme): string {
  return `${earned} of ${total}${pending > 0 ? ` (+${pending}?)` : ""}`;
}

export function Results(props: ResultsProps) {
  const { tally, mistakes, passedOver } = props.reports.marks;
  return (
    <>
      <div class="cluster">
        <h3 id="tally" class="grows">
          {tally}
        </h3>
        <Button id="save-workbook" kind="primary" icon="download" onClick={() => save(props, "marks.xlsx")}>
          Workbook
        </Button>
        <Button id="save-all" icon="download" onClick={() => save(props, "marks.zip")}>
          All, with feedback
        </Button>
        <Menu id="other-reports" text="Other reports">
          {Object.entries(OTHER_REPORTS).map(([path, name]) => (
            <Button class="item" onClick={() => save(props, path)}>
              {name}
            </Button>
          ))}
        </Menu>
      </div>
      {passedOver.length > 0 && (
        <details id="passed-over" class="remark" open={passedOver.length <= 3}>
          <summary>{passedOver.length} not marked</summary>
          <ul>
            {passedOver.map(([file, reason]) => (
              <li>
                <code>{file}</code>: {reason}
              </li>
            ))}
          </ul>
        </details>
      )}
      {mistakes.length > 0 && <Mistakes mistakes={mistakes.slice(0, MOST_MISTAKES)} />}
      <Table {...props} />
    </>
  );
}

function Mistakes({ mistakes }: Pick<Marks, "mistakes">) {
  return (
    <section class="stack">
      <h3>Commonest mistakes</h3>
      <ul id="mistakes">
        {mistakes.map(({ students, cases, example }) => (
          <li class="plate">
            <p>
              <b>{count(students.length, "student")}</b> failed {cases}.
            </p>
            <p>
              <Sentence text={example} />
            </p>
            <small>{students.join(", ")}</small>
          </li>
        ))}
      </ul>
    </section>
  );
}

function Table(props: ResultsProps) {
  const { scheme, reports } = props;
  const remarkOn = ({ results, notes }: Marked) =>
    results.find(({ verdict }) => verdict.summary)?.verdict.summary ??
    (notes.length > 0 ? `(${count(notes.length, "note")})` : "");
  return (
    <div id="marks" role="region" aria-label="Marks" tabIndex={0}>
      <table>
        <thead>
          <tr>
            <th scope="col">Student</th>
            <th scope="col">Marks</th>
            {scheme.cases.map(({ name, marks }) => (
              <th scope="col">
                {name} <small>({marks})</small>
              </th>
            ))}
            <th scope="col">First problem</th>
          </tr>
        </thead>
        <tbody>
          {reports.marks.students.map((marked, at) => (
            <tr>
              <th scope="row">
                <Button
                  kind="quiet"
                  title="Show the feedback"
                  onClick={() => showDialog(<Feedback {...props} first={at} />)}
                >
                  {marked.student || "(no name)"}
                </Button>
              </th>
              <td class="score">{scoreOf(marked, scheme)}</td>
              {marked.results.map(({ verdict }) => (
                <td>
                  <VerdictTag verdict={verdict} />
                </td>
              ))}
              <td class="first-problem">
                <Sentence text={remarkOn(marked)} />
              </td>
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}

/** Unlike the page that is handed back, it shows hidden cases in full. */
function Feedback({ first, ...props }: ResultsProps & { first: number }) {
  const { scheme, reports } = props;
  const shown = useSignal(first);
  const marked = reports.marks.students[shown.value];
  if (!marked) return null;
  const { student, file, page, listing, notes, warnings, ownErrors, results } = marked;
  const card = (diagnostic: Diagnostic) => <ElsewhereCard diagnostic={diagnostic} own={file} />;
  const mover = (id: string, title: string, by: number) => (
    <Button id={id} isDisabled={!reports.marks.students[shown.value + by]} onClick={() => (shown.value += by)}>
      {title}
    </Button>
  );
  return (
    <Dialog title={`${student}: ${scoreOf(marked, scheme)}`} isWide>
      <div class="cluster">
        {mover("previous-student", "Previous", -1)}
        {mover("next-student", "Next", 1)}
        <span class="spacer" />
        <Button id="save-feedback" icon="download" onClick={() => save(props, page)}>
          Their feedback
        </Button>
      </div>
      <div id="feedback" class="stack" key={page}>
        <small>{file}</small>
        {notes.map((note) => (
          <Remark text={note} />
        ))}
        {ownErrors && <Fault verdict={ownErrors} card={card} />}
        {listing && (
          <NumberedListing
            label="Their answer"
            dialect={scheme.dialect}
            text={listing.map(({ text }) => text).join("\n")}
          />
        )}
        {!ownErrors && (
          <ul class="cases">
            {scheme.cases.map((of, at) => (
              <CaseRow
                of={of}
                result={results[at]}
                isOpen={results[at]?.verdict.name !== "pass"}
                isForTeacher
                card={card}
              />
            ))}
          </ul>
        )}
        {warnings.map(card)}
      </div>
    </Dialog>
  );
}
