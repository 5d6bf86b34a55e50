/** The editor. It shows the workspace's program, and is kept coloured and checked by the analysis worker. */

import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { bracketMatching, indentUnit } from "@codemirror/language";
import { lintKeymap, setDiagnostics } from "@codemirror/lint";
import { type ChangeSpec, Compartment, EditorState, type Extension } from "@codemirror/state";
import {
  Decoration,
  EditorView,
  highlightActiveLine,
  highlightSpecialChars,
  keymap,
  placeholder,
  type ViewUpdate,
} from "@codemirror/view";
import { computed, signal } from "@preact/signals";
import { dialectNamed } from "../engine/dialects.ts";
import { analyst, moduleState } from "../engine/engines.ts";
import type { Findings, Fix } from "../engine/types.ts";
import { settings } from "../frame/settings.ts";
import { coalesce } from "../platform/coalesce.ts";
import { notify } from "../ui/notice.tsx";
import { type Opening, workspace } from "../work/workspace.ts";
import { arrowTyping } from "./arrow.ts";
import { breakpointField, breakpointLines, breakpoints } from "./breakpoints.ts";
import { colour, colours, litLine, pointer, setPointer } from "./decorations.ts";
import { indentation } from "./indentation.ts";
import { assistanceOnDemand } from "./on-demand.ts";
import { legiblePasting } from "./pasting.ts";
import { toOffsets } from "./positions.ts";
import { tabKey } from "./tab-key.ts";
import { wrapping } from "./wrapping.ts";

/** Problems wait for a pause in the typing, since a line that is being typed is usually wrong. */
const PROBLEM_DELAY_MS = 600;

const NO_FINDINGS: Findings = { problems: [], givens: null, advice: {} };

const textSize = computed(() => settings.value.textSize);

class Editor {
  readonly view = new EditorView();
  readonly dialect = computed(() => dialectNamed(workspace.program.value.dialect));
  /** Lines, from 1. */
  readonly breakpoints = signal<number[]>([]);
  /** What was last found, and the text that it was found in. */
  readonly checked = signal({ text: "", ...NO_FINDINGS });
  private readonly configuration = new Compartment();
  /** The workspace's text, as the editor last knew it. */
  private text = "";
  private typedAt = -Infinity;
  private problemTimer: number | undefined;

  constructor() {
    let opened: Opening | undefined;
    computed(() => ({ opening: workspace.opening.value, program: workspace.program.value })).subscribe(
      ({ opening, program: { text } }) => {
        if (opening !== opened) this.open(text);
        else if (text !== this.text) this.edit({ from: 0, to: this.view.state.doc.length, insert: text });
        opened = opening;
        queueMicrotask(this.analyse);
      },
    );
    const reconfigure = () => this.view.dispatch({ effects: this.configuration.reconfigure(this.configured()) });
    for (const it of [this.dialect, textSize]) it.subscribe(reconfigure);
  }

  /** Lights the line that will run next or that failed, or no line. */
  point(line?: number, kind: "next" | "failed" = "next", columns?: [start: number, end: number]): void {
    const { doc } = this.view.state;
    if (line === undefined || line > doc.lines) return this.view.dispatch({ effects: setPointer.of(Decoration.none) });
    const [{ from }, lit] = [doc.line(line), litLine(doc.line(line), kind, columns)];
    this.view.dispatch({ effects: [setPointer.of(lit), EditorView.scrollIntoView(from, { yMargin: 48 })] });
  }

  /** Puts the cursor on a line, from 1, at a column, from 0. */
  goTo(line: number, column = 0): void {
    const anchor = toOffsets(this.view.state.doc, [line - 1, column, line - 1, column]).from;
    this.view.dispatch({ selection: { anchor }, scrollIntoView: true });
    this.focus();
  }

  holds(text: string): boolean {
    return this.view.state.doc.eq(this.view.state.toText(text));
  }

  focus(): void {
    this.view.focus();
  }

  /** Does nothing if the text has changed since the fix was found. */
  fix({ edits }: Fix): void {
    if (!this.holds(this.checked.value.text)) return;
    this.edit(edits.map(([range, insert]) => ({ ...toOffsets(this.view.state.doc, range), insert })));
    this.focus();
  }

  edit(changes: ChangeSpec): void {
    this.view.dispatch({ changes, userEvent: "fix" });
  }

  /** Starts afresh, with nothing to undo. */
  private open(text: string): void {
    this.text = text;
    this.view.setState(EditorState.create({ doc: text, extensions: this.extensions() }));
    this.view.scrollDOM.scrollTo(0, 0);
    this.breakpoints.value = [];
    this.show(text, NO_FINDINGS);
  }

  private readonly analyse = coalesce(async () => {
    const { doc } = this.view.state;
    const program = workspace.program.value;
    const isCurrent = () => this.view.state.doc === doc;
    try {
      const { tokens, ...findings } = await analyst.call("analyse", program);
      if (!isCurrent()) return;
      this.view.dispatch({ effects: colour(doc, tokens) });
      const wait = findings.problems.length === 0 ? 0 : this.typedAt + PROBLEM_DELAY_MS - performance.now();
      clearTimeout(this.problemTimer);
      this.problemTimer = window.setTimeout(() => isCurrent() && this.show(program.text, findings), wait);
    } catch (error) {
      if (moduleState.value === "ready") notify(`The playground could not check this program (${String(error)}).`);
    }
  });

  private show(text: string, findings: Findings): void {
    const underlines = findings.problems.map((problem) => ({
      ...toOffsets(this.view.state.doc, problem.range),
      severity: problem.severity,
      message: problem.message.replaceAll("`", ""),
    }));
    this.view.dispatch(setDiagnostics(this.view.state, underlines));
    this.checked.value = { text, ...findings };
  }

  private configured(): Extension {
    const { indent, comment, hasArrow } = this.dialect.peek();
    return [
      // Unlike a style sheet, a theme makes the editor measure its lines again.
      EditorView.theme({ "&": { fontSize: `${textSize.peek()}px` } }),
      indentUnit.of(" ".repeat(indent)),
      EditorState.languageData.of(() => [{ commentTokens: { line: comment } }]),
      hasArrow ? arrowTyping : [],
    ];
  }

  private extensions(): Extension {
    // The page runs the program on Mod-Enter.
    const editingKeys = defaultKeymap.filter(({ key }) => key !== "Mod-Enter");
    return [
      this.configuration.of(this.configured()),
      [breakpoints, colours, pointer, assistanceOnDemand],
      [history(), bracketMatching(), highlightActiveLine(), highlightSpecialChars(), wrapping],
      placeholder("Type a program here, or paste one."),
      [indentation, tabKey, legiblePasting],
      keymap.of([...editingKeys, ...historyKeymap, ...lintKeymap]),
      EditorView.contentAttributes.of({ "aria-label": "Program", "aria-describedby": "editor-hint", tabindex: "0" }),
      EditorView.updateListener.of((update) => this.updated(update)),
    ];
  }

  private updated({ docChanged, state, startState, transactions }: ViewUpdate): void {
    if (docChanged) {
      this.typedAt = transactions.some((it) => it.isUserEvent("fix")) ? -Infinity : performance.now();
      this.text = state.doc.toString();
      if (this.text !== workspace.program.peek().text) workspace.change({ text: this.text });
    }
    if (state.field(breakpointField) !== startState.field(breakpointField)) {
      const lines = breakpointLines(state);
      if (lines.join() !== this.breakpoints.peek().join()) this.breakpoints.value = lines;
    }
  }
}

export const editor = new Editor();
