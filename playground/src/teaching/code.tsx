/** A small editor for one of the form's fields, which colours and indents as the workbench's does. */

import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { Annotation, type Extension } from "@codemirror/state";
import { EditorView, highlightSpecialChars, keymap, lineNumbers, placeholder } from "@codemirror/view";
import { useEffect, useLayoutEffect, useRef } from "preact/hooks";
import { arrowTyping } from "../editor/arrow.ts";
import { colour, colours } from "../editor/decorations.ts";
import { indentation } from "../editor/indentation.ts";
import { legiblePasting } from "../editor/pasting.ts";
import { ownDialect } from "../editor/reflexes.ts";
import { dialectNamed } from "../engine/dialects.ts";
import { analyst } from "../engine/engines.ts";
import { useLatest } from "../platform/use-latest.ts";
import { blank } from "../work/workspace.ts";
import "./code.css";

const fromOutside = Annotation.define<true>();

/** Tab is left to move between the fields. */
function typing(dialect: string): Extension {
  const arrow = dialectNamed(dialect).hasArrow ? arrowTyping : [];
  return [
    ownDialect.of(dialect),
    indentation,
    arrow,
    legiblePasting,
    history(),
    keymap.of([...defaultKeymap, ...historyKeymap]),
  ];
}

interface CodeProps {
  label: string;
  dialect: string;
  text: string;
  hint?: string;
  isNumbered?: boolean;
  onChange: (text: string) => void;
}

export function Code({ label, dialect, text, hint = "", isNumbered, onChange }: CodeProps) {
  const box = useRef<HTMLDivElement>(null);
  const view = useRef<EditorView>(undefined);
  const changed = useRef(onChange);
  changed.current = onChange;

  useLayoutEffect(() => {
    const extensions = [
      [colours, highlightSpecialChars(), EditorView.lineWrapping, placeholder(hint), isNumbered ? lineNumbers() : []],
      typing(dialect),
      EditorView.contentAttributes.of({ "aria-label": label, tabindex: "0" }),
      EditorView.updateListener.of(({ docChanged, transactions, state }) => {
        if (docChanged && !transactions.some((it) => it.annotation(fromOutside))) changed.current(state.doc.toString());
      }),
    ];
    const made = new EditorView({ doc: text, extensions, parent: box.current ?? undefined });
    view.current = made;
    return () => made.destroy();
  }, [dialect, label]);

  const holds = (text: string) => view.current?.state.doc.eq(view.current.state.toText(text));
  useLayoutEffect(() => {
    const changes = { from: 0, to: view.current?.state.doc.length, insert: text };
    if (!holds(text)) view.current?.dispatch({ changes, annotations: fromOutside.of(true) });
  }, [text]);

  const analysis = useLatest(
    async () => ({ text, tokens: text ? await analyst.call("tokens", { ...blank(dialect), text }) : [] }),
    [text, dialect],
  );
  useEffect(() => {
    if (!analysis || analysis instanceof Error || !holds(analysis.text)) return;
    view.current?.dispatch({ effects: colour(view.current.state.doc, analysis.tokens) });
  }, [analysis, label]);

  return <div ref={box} class="code-field" />;
}
