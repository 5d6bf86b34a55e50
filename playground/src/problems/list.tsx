/** What is wrong with the text in the editor: first any cure for the whole of it, then errors, then warnings. */

import type { ComponentChildren } from "preact";
import { editor } from "../editor/editor.ts";
import type { Problem } from "../engine/types.ts";
import { nameOf } from "../programs/dialect-names.ts";
import { Button } from "../ui/button.tsx";
import { Icon } from "../ui/icon.tsx";
import { workspace } from "../work/workspace.ts";
import { FixButton, ProblemCard } from "./card.tsx";

const MOST_LISTED = 50;

/** If the editor lost the focus, a phone's panes would move between the press of a button and its release. */
function keepFocus(event: MouseEvent): void {
  if ((event.target as Element).closest("button")) event.preventDefault();
}

export function ProblemList() {
  const { text, problems, givens, advice } = editor.checked.value;
  const { dialect } = advice;
  const isError = ({ severity }: Problem) => Number(severity === "error");
  const listed = problems.toSorted((a, b) => isError(b) - isError(a)).slice(0, MOST_LISTED);
  return (
    <ul id="problems" aria-label="Problems" aria-busy={text !== workspace.program.value.text} onMouseDown={keepFocus}>
      {dialect && (
        <Offer
          headline={`This looks like ${nameOf(dialect)}, not ${nameOf(editor.dialect.value.name)}.`}
          button={
            <Button id="change-dialect" class="fix" onClick={() => workspace.change({ dialect })}>
              Change to {nameOf(dialect)}
            </Button>
          }
        />
      )}
      {givens && !dialect && (
        <Offer
          headline="Some names are not declared. An exam question would give them."
          button={
            <Button id="add-givens" class="fix" onClick={() => editor.fix(givens.fix)}>
              Add a draft of them
            </Button>
          }
        >
          <details>
            <summary>See the draft. It is a guess, so check it against the question.</summary>
            <pre id="givens">{givens.text}</pre>
          </details>
        </Offer>
      )}
      {listed.map((problem) => {
        const [line, column] = problem.range;
        const isOffered = givens && problem.fix?.title === givens.fix.title;
        return (
          <li>
            <ProblemCard {...problem} where={`Line ${line + 1}`} onReveal={() => editor.goTo(line + 1, column)}>
              {!isOffered && <FixButton fix={problem.fix} />}
            </ProblemCard>
          </li>
        );
      })}
    </ul>
  );
}

function Offer({
  headline,
  button,
  children,
}: {
  headline: string;
  button: ComponentChildren;
  children?: ComponentChildren;
}) {
  return (
    <li>
      <div class="problem offer">
        <Icon name="help" />
        <div class="account">
          <p class="headline">{headline}</p>
          {children}
        </div>
        <div class="actions">{button}</div>
      </div>
    </li>
  );
}
