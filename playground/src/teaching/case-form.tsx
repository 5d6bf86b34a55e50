/** One case of the form: what the answer is given, and what it must do. */

import { useSignal } from "@preact/signals";
import type { ComponentChildren } from "preact";
import { useEffect } from "preact/hooks";
import { Labelled } from "../marking/feedback.tsx";
import type { CaseForm, Parts } from "../marking/types.ts";
import { CodeField, Field, FileFields, LineField, LinesField, Tick } from "./fields.tsx";

const MOST_MARKS = 65535;

interface CaseProps {
  of: CaseForm;
  number: number;
  dialect: string;
  /** What marking will look for, once that is known. */
  expected: Parts | undefined;
  /** Whether the question is refused because of this case. */
  isFaulty: boolean;
  /** Whether that is because the model answer gives only words there, and the case does not say which. */
  lacksWords: boolean;
  onChange: (changes: Partial<CaseForm>) => void;
  /** Its buttons. */
  children: ComponentChildren;
}

export function CaseFields({ of, number, dialect, expected, isFaulty, lacksWords, onChange, children }: CaseProps) {
  const bind = (name: "name" | "input" | "call" | "given" | "says" | "neverSays") => ({
    name,
    value: of[name],
    onChange: (value: string) => onChange({ [name]: value }),
  });
  const setMarks = (typed: number) =>
    onChange({ marks: Number.isNaN(typed) ? null : Math.min(Math.max(Math.trunc(typed), 0), MOST_MARKS) });
  const saysWhatIsRight =
    of.says !== "" || of.neverSays !== "" || [of.values, of.output, of.writes].some((it) => it !== null);
  return (
    <li class={isFaulty ? "case-form plate stack faulty" : "case-form plate stack"} aria-label={`Case ${number}`}>
      <div class="case-top">
        <LineField {...bind("name")} label={`Case ${number}`} hint="A name, such as “an empty list”" />
        <Field label="Marks">
          <input
            name="marks"
            type="number"
            min={0}
            placeholder="1"
            value={of.marks ?? ""}
            onInput={(event) => setMarks(event.currentTarget.valueAsNumber)}
          />
        </Field>
        <Tick name="hidden" isOn={of.hidden} onChange={(hidden) => onChange({ hidden })}>
          Hidden
        </Tick>
        <div class="case-buttons">{children}</div>
      </div>
      <div class="pair">
        <LinesField {...bind("input")} label="Input" note="a line each" />
        <CodeField {...bind("call")} dialect={dialect} label="Call" note="if the answer is a routine" />
      </div>
      {expected && (
        <div class="case-parts expected">
          <Labelled whose="Expected" parts={expected} />
        </div>
      )}
      <Fold name="setting" title="More given code, and data files" isWanted={of.given !== "" || of.files.length > 0}>
        <CodeField {...bind("given")} dialect={dialect} label="Given code" note="for this case alone" />
        <FileFields name="files" files={of.files} onChange={(files) => onChange({ files })} />
      </Fold>
      <Fold name="right" title="Check its words, or set the result yourself" isWanted={saysWhatIsRight || lacksWords}>
        <div class="pair">
          <LinesField {...bind("says")} label="Says" note="a phrase a line" hint="Use | between alternatives" />
          <LinesField {...bind("neverSays")} label="Never says" note="a phrase a line" />
        </div>
        <Tick name="has-values" isOn={of.values !== null} onChange={(isOn) => onChange({ values: isOn ? "" : null })}>
          It prints these values, in any wording
        </Tick>
        {of.values !== null && (
          <LineField
            name="values"
            label="Values"
            note="in order; empty if it must print none"
            hint='12, 2.5, "Ely", TRUE'
            value={of.values}
            onChange={(values) => onChange({ values })}
          />
        )}
        <Tick name="has-output" isOn={of.output !== null} onChange={(isOn) => onChange({ output: isOn ? "" : null })}>
          It prints exactly this
        </Tick>
        {of.output !== null && (
          <LinesField name="output" label="Output" value={of.output} onChange={(output) => onChange({ output })} />
        )}
        <Tick name="has-writes" isOn={of.writes !== null} onChange={(isOn) => onChange({ writes: isOn ? [] : null })}>
          It leaves these files
        </Tick>
        {of.writes && <FileFields name="writes" files={of.writes} onChange={(writes) => onChange({ writes })} />}
      </Fold>
    </li>
  );
}

interface FoldProps {
  name: string;
  title: string;
  /** It opens when this becomes true, and never closes by itself. */
  isWanted: boolean;
  children: ComponentChildren;
}

export function Fold({ name, title, isWanted, children }: FoldProps) {
  const isOpen = useSignal(isWanted);
  useEffect(() => void (isOpen.value ||= isWanted), [isWanted]);
  return (
    <details
      class="fold"
      data-name={name}
      open={isOpen.value}
      onToggle={(event) => (isOpen.value = event.currentTarget.open)}
    >
      <summary>{title}</summary>
      {isOpen.value && <div class="stack">{children}</div>}
    </details>
  );
}
