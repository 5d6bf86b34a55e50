/** The form's fields, each under its label. */

import type { ComponentChildren } from "preact";
import type { Parts } from "../marking/types.ts";
import { Button } from "../ui/button.tsx";
import { Code } from "./code.tsx";

interface Labelling {
  label: string;
  /** A few words after the label. */
  note?: string;
}

interface TextProps extends Labelling {
  name: string;
  value: string;
  hint?: string;
  onChange: (value: string) => void;
}

function Caption({ label, note }: Labelling) {
  return (
    <span class="caption">
      {label} {note && <small>{note}</small>}
    </span>
  );
}

export function Field({ children, ...labelling }: Labelling & { children: ComponentChildren }) {
  return (
    <label class="field">
      <Caption {...labelling} />
      {children}
    </label>
  );
}

export function LineField({ name, value, hint, onChange, ...labelling }: TextProps) {
  return (
    <Field {...labelling}>
      <input
        {...{ name, value }}
        placeholder={hint}
        autocomplete="off"
        onInput={(event) => onChange(event.currentTarget.value)}
      />
    </Field>
  );
}

/** It grows with its text. */
export function LinesField({ name, value, hint, onChange, isProse, ...labelling }: TextProps & { isProse?: boolean }) {
  return (
    <Field {...labelling}>
      <textarea
        {...{ name, value }}
        class={isProse ? "prose-field" : ""}
        rows={Math.min(Math.max(value.split("\n").length, isProse ? 5 : 1), 16)}
        placeholder={hint}
        spellcheck={isProse ?? false}
        autocapitalize={isProse ? undefined : "off"}
        onInput={(event) => onChange(event.currentTarget.value)}
      />
    </Field>
  );
}

export function CodeField({
  name,
  value,
  label,
  note,
  ...code
}: TextProps & { dialect: string; isNumbered?: boolean }) {
  return (
    <div class="field" data-name={name}>
      <Caption {...{ label, note }} />
      <Code {...code} label={label} text={value} />
    </div>
  );
}

export function Choice({ name, value, options, onChange, ...labelling }: TextProps & { options: Parts }) {
  // A file may hold something that is not on offer.
  const all: Parts = options.some(([it]) => it === value) ? options : [...options, [value, value]];
  return (
    <Field {...labelling}>
      <select {...{ name, value }} onChange={(event) => onChange(event.currentTarget.value)}>
        {all.map(([value, title]) => (
          <option value={value}>{title}</option>
        ))}
      </select>
    </Field>
  );
}

interface TickProps {
  name: string;
  isOn: boolean;
  onChange: (isOn: boolean) => void;
  children: ComponentChildren;
}

export function Tick({ name, isOn, onChange, children }: TickProps) {
  return (
    <label class="checkbox">
      <input type="checkbox" name={name} checked={isOn} onChange={(event) => onChange(event.currentTarget.checked)} />
      {children}
    </label>
  );
}

export function FileFields({
  name,
  files,
  onChange,
}: {
  name: string;
  files: Parts;
  onChange: (files: Parts) => void;
}) {
  const unused = (number = 1): string => {
    const wanted = `Data${number === 1 ? "" : number}.txt`;
    return files.some(([it]) => it === wanted) ? unused(number + 1) : wanted;
  };
  return (
    <>
      {files.map(([path, text], at) => (
        <div class="file-fields">
          <LineField
            name={`${name}-name`}
            label="File name"
            value={path}
            onChange={(it) => onChange(files.with(at, [it, text]))}
          />
          <LinesField
            name={`${name}-text`}
            label="Contents"
            value={text}
            onChange={(it) => onChange(files.with(at, [path, it]))}
          />
          <Button kind="quiet" icon="close" label={`Remove ${path}`} onClick={() => onChange(files.toSpliced(at, 1))} />
        </div>
      ))}
      <div class="cluster">
        <Button class={`add-${name}`} icon="plus" onClick={() => onChange([...files, [unused(), ""]])}>
          {name === "writes" ? "Add a file that it must leave" : "Add a data file"}
        </Button>
      </div>
    </>
  );
}
