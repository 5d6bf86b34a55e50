/** An error or a warning, as a card: what is wrong, where, and what to do. */

import type { ComponentChildren } from "preact";
import { editor } from "../editor/editor.ts";
import { CALL_FILE, type Diagnostic, MAIN_FILE, type Place, type Problem, type Severity } from "../engine/types.ts";
import { Button } from "../ui/button.tsx";
import { Dialog, showDialog } from "../ui/dialog.tsx";
import { Icon } from "../ui/icon.tsx";
import { lazy } from "../ui/lazy.tsx";
import { Sentence } from "../ui/sentence.tsx";
import { capitalised, lineOf } from "../ui/wording.ts";
import { Excerpt } from "./excerpt.tsx";
import "./problems.css";

const MOST_LABELS = 4;
const MOST_CALLS = 6;

const Explanation = lazy(async () => (await import("./explanation.tsx")).Explanation);

interface CardProps {
  severity: Severity;
  code: string;
  message: string;
  help: string | null;
  where: string;
  onReveal?: () => void;
  /** What goes between its headline and its advice. */
  detail?: ComponentChildren;
  /** Its buttons. */
  children?: ComponentChildren;
}

export function ProblemCard({ severity, code, message, help, where, onReveal, detail, children }: CardProps) {
  const explain = () =>
    showDialog(
      <Dialog title={`About this ${severity}`}>
        <Explanation code={code} />
      </Dialog>,
    );
  return (
    <div class={`problem ${severity}`} data-code={code}>
      <Icon name={severity} />
      <div class="account">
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
        {detail}
        {help && (
          <p class="advice">
            <Sentence text={help} />
          </p>
        )}
      </div>
      <div class="actions">
        {children}
        <Button class="explain" kind="quiet" onClick={explain}>
          Explain
        </Button>
      </div>
    </div>
  );
}

export function FixButton({ fix }: Pick<Problem, "fix">) {
  return (
    fix && (
      <Button class="fix" onClick={() => editor.fix(fix)}>
        <Sentence text={fix.title} />
      </Button>
    )
  );
}

interface DiagnosticProps {
  diagnostic: Diagnostic;
  /** The program's text, to quote from. */
  text?: string;
  children?: ComponentChildren;
}

/** A diagnostic from a run or a compilation. */
export function DiagnosticCard({ diagnostic, text, children }: DiagnosticProps) {
  const { file, line, labels, calls } = diagnostic;
  const lines = text?.split(/\r\n?|\n/);
  const detail = (
    <>
      {labels.slice(0, MOST_LABELS).map((label) => {
        const quoted = label.file === MAIN_FILE ? lines?.[label.line - 1] : undefined;
        if (quoted !== undefined) return <Excerpt line={quoted} label={label} />;
        return (
          label.text && (
            <p class="advice">
              {capitalised(describe(label))}: <Sentence text={label.text} />
            </p>
          )
        );
      })}
      {calls.slice(0, MOST_CALLS).map((call) => (
        <p class="advice">
          In <code>{call.function}</code>, called from {describe(call)}
          {call.folded > 0 && `, and ${call.folded.toLocaleString("en")} more`}
        </p>
      ))}
    </>
  );
  const reveal = file === MAIN_FILE ? () => editor.goTo(line) : undefined;
  return (
    <ProblemCard {...diagnostic} where={capitalised(describe(diagnostic))} onReveal={reveal} detail={detail}>
      {children}
    </ProblemCard>
  );
}

function describe(place: Place): string {
  return place.file === CALL_FILE ? CALL_FILE : lineOf(place);
}
