/** Errors and warnings: underlined in the text, and listed under it with their fixes. */

import { setDiagnostics } from "@codemirror/lint";
import type { EditorView } from "@codemirror/view";
import { button, byId, element } from "../dom.ts";
import type { Problem } from "../engine/types.ts";
import { toOffsets } from "./positions.ts";

const MOST_LISTED = 50;

/** `problems` must be those of the text that the view holds now. */
export function showProblems(view: EditorView, problems: Problem[]): void {
  const { doc } = view.state;
  const applyFix = ({ fix }: Problem) => {
    if (!fix || !view.state.doc.eq(doc)) return;
    const changes = fix.edits.map(([range, insert]) => ({ ...toOffsets(doc, range), insert }));
    view.dispatch({ changes, userEvent: "fix" });
    view.focus();
  };
  const reveal = ({ range }: Problem) => {
    view.dispatch({ selection: { anchor: toOffsets(view.state.doc, range).from }, scrollIntoView: true });
    view.focus();
  };

  const underlines = problems.map((problem) => ({
    ...toOffsets(doc, problem.range),
    severity: problem.severity,
    message: problem.help ? `${problem.message}\n${problem.help}` : problem.message,
    actions: problem.fix ? [{ name: problem.fix.title, apply: () => applyFix(problem) }] : [],
  }));
  view.dispatch(setDiagnostics(view.state, underlines));

  const item = (problem: Problem) =>
    element(
      "li",
      problem.severity,
      button(
        "problem",
        () => reveal(problem),
        element("b", "", `${problem.severity === "error" ? "Error" : "Warning"}, line ${problem.range[0] + 1}`),
        element("span", "", problem.message),
        problem.help && element("small", "", problem.help),
      ),
      problem.fix && button("fix", () => applyFix(problem), problem.fix.title),
    );
  const isError = ({ severity }: Problem) => Number(severity === "error");
  const errorsFirst = [...problems].sort((a, b) => isError(b) - isError(a));
  byId("problems").replaceChildren(...errorsFirst.slice(0, MOST_LISTED).map(item));
}
