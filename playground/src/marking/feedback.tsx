/** How an answer did, case by case. A student's Check and a teacher's marking both show it. */

import type { ComponentChildren } from "preact";
import type { Diagnostic } from "../engine/types.ts";
import { ProblemCard } from "../problems/card.tsx";
import { Listing } from "../reference/listing.tsx";
import { Icon, type IconName } from "../ui/icon.tsx";
import { Sentence } from "../ui/sentence.tsx";
import { asSentence, capitalised, count, lineOf } from "../ui/wording.ts";
import type { Case, Parts, Result, Verdict } from "./types.ts";
import "./marking.css";

const LOOKS: Record<Verdict["name"], { word: string; icon: IconName; tone: string }> = {
  pass: { word: "Right", icon: "tick", tone: "won" },
  review: { word: "Review", icon: "help", tone: "to-review" },
  wrong: { word: "Wrong", icon: "close", tone: "lost" },
  error: { word: "Error", icon: "close", tone: "lost" },
  limit: { word: "Stopped", icon: "close", tone: "lost" },
  rejected: { word: "Not run", icon: "minus", tone: "lost" },
  unreadable: { word: "Not read", icon: "minus", tone: "lost" },
};

export function VerdictTag({ verdict }: { verdict: Verdict }) {
  const { word, icon, tone } = LOOKS[verdict.name];
  return (
    <span class={`outcome ${tone}`}>
      <Icon name={icon} />
      {word}
    </span>
  );
}

/** The module's labels are `Values`, `Output`, `Says`, `Never says`, or else a file's name. */
function captioned(whose: string | undefined, label: string): string {
  if (!whose) return label;
  if (label === "Says") return "Must say";
  if (label === "Never says") return "Must not say";
  return `${whose} ${label === "Values" || label === "Output" ? label.toLowerCase() : label}`;
}

export function Labelled({ whose, parts }: { whose?: "Expected" | "Your" | "Their"; parts: Parts }) {
  return (
    <>
      {parts.map(([label, text]) => (
        <div class="labelled">
          <small>{captioned(whose, label)}</small>
          <pre>{text.trimEnd() || <i>nothing</i>}</pre>
        </div>
      ))}
    </>
  );
}

export function NumberedListing({ label, dialect, ...props }: { label: string; dialect: string; text: string }) {
  const text = props.text.trimEnd();
  return (
    <div class="numbered" role="group" aria-label={label} tabIndex={0}>
      <pre aria-hidden="true">{text.split("\n").map((_, at) => `${at + 1}\n`)}</pre>
      <Listing {...{ text, dialect }} />
    </div>
  );
}

export function Remark({ text }: { text: string }) {
  return (
    <p class="remark">
      <Sentence text={asSentence(text)} />
    </p>
  );
}

/** A diagnostic in code that is not in the editor. The file `own` is not named. */
export function ElsewhereCard({ diagnostic, own }: { diagnostic: Diagnostic; own?: string }) {
  return <ProblemCard {...diagnostic} where={capitalised(lineOf(diagnostic, own))} />;
}

type DrawDiagnostic = (diagnostic: Diagnostic) => ComponentChildren;

export function Fault({ verdict, card }: { verdict: Verdict; card: DrawDiagnostic }) {
  const { summary, diagnostics } = verdict;
  if (diagnostics[0]?.code === "interrupted") return <p>It was cut short, because another case ran out of time.</p>;
  if (diagnostics.length > 0) return <>{diagnostics.map(card)}</>;
  return summary === null ? null : (
    <p class="fault">
      <Sentence text={asSentence(summary)} />
    </p>
  );
}

interface CaseProps {
  of: Case;
  result?: Result;
  isOpen: boolean;
  /** Whether a hidden case shows more than its verdict. */
  isForTeacher?: boolean;
  card: DrawDiagnostic;
  /** Its buttons. */
  children?: ComponentChildren;
}

export function CaseRow({ of, result, isOpen, isForTeacher, card, children }: CaseProps) {
  const head = (
    <>
      <b>{of.name}</b>
      <small>
        {of.isHidden && "hidden · "}
        {count(of.marks, "mark")}
      </small>
      {result && <VerdictTag verdict={result.verdict} />}
    </>
  );
  if (of.isHidden && !isForTeacher) {
    return (
      <li class="case">
        <div class="case-head">{head}</div>
      </li>
    );
  }
  return (
    <li class="case">
      <details open={isOpen}>
        <summary class="case-head">
          <Icon name="down" />
          {head}
        </summary>
        <div class="case-body">
          {result && <Fault verdict={result.verdict} card={card} />}
          <div class="case-parts">
            <Labelled parts={of.setting} />
            <Labelled whose="Expected" parts={of.expected} />
            <Labelled whose={isForTeacher ? "Their" : "Your"} parts={result?.actual ?? []} />
          </div>
          {children}
        </div>
      </details>
    </li>
  );
}
