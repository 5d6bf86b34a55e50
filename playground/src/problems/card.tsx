/** An error or a warning, as a card: what is wrong, where, and what to do. */

import type { ComponentChildren } from "preact";
import { editor } from "../editor/editor.ts";
import { type Diagnostic, MAIN_FILE, type Severity } from "../engine/types.ts";
import { Icon } from "../ui/icon.tsx";
import { Sentence } from "../ui/sentence.tsx";
import "./problems.css";

interface CardProps {
  severity: Severity;
  code: string;
  message: string;
  help: string | null;
  where: string;
  onReveal?: () => void;
  /** Its buttons. */
  children?: ComponentChildren;
}

export function ProblemCard({ severity, code, message, help, where, onReveal, children }: CardProps) {
  return (
    <div class={`problem ${severity}`} data-code={code}>
      <Icon name={severity} />
      <div>
        <p class="headline">
          <span class="unseen">{severity === "error" ? "Error: " : "Warning: "}</span>
          {onReveal ? (
            <button type="button" class="where" onClick={onReveal}>
              {where}
            </button>
          ) : (
            <span class="where">{where}</span>
          )}{" "}
          <Sentence text={message} />
        </p>
        {help && (
          <p class="advice">
            <Sentence text={help} />
          </p>
        )}
        <div class="actions">{children}</div>
      </div>
    </div>
  );
}

/** A diagnostic from a run or a compilation. */
export function DiagnosticCard({ diagnostic }: { diagnostic: Diagnostic }) {
  const { file, line } = diagnostic;
  const isInEditor = file === MAIN_FILE;
  return (
    <ProblemCard
      {...diagnostic}
      where={isInEditor ? `Line ${line}` : `Line ${line} of ${file}`}
      onReveal={isInEditor ? () => editor.goTo(line) : undefined}
    />
  );
}
