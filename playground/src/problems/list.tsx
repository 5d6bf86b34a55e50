/** The problems of the text in the editor, errors first. */

import { editor } from "../editor/editor.ts";
import type { Problem } from "../engine/types.ts";
import { Button } from "../ui/button.tsx";
import { Sentence } from "../ui/sentence.tsx";
import { ProblemCard } from "./card.tsx";

const MOST_LISTED = 50;

export function ProblemList() {
  const isError = ({ severity }: Problem) => Number(severity === "error");
  const problems = editor.checked.value.problems.toSorted((a, b) => isError(b) - isError(a));
  return (
    <ul id="problems" aria-label="Problems">
      {problems.slice(0, MOST_LISTED).map((problem) => {
        const [line, column] = problem.range;
        return (
          <li>
            <ProblemCard {...problem} where={`Line ${line + 1}`} onReveal={() => editor.goTo(line + 1, column)}>
              {problem.fix && (
                <Button class="fix" onClick={() => editor.fix(problem)}>
                  <Sentence text={problem.fix.title} />
                </Button>
              )}
            </ProblemCard>
          </li>
        );
      })}
    </ul>
  );
}
