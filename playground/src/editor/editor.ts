/** The editor, kept coloured and checked by the analysis worker. */

import { defaultKeymap, history, historyKeymap, indentWithTab } from "@codemirror/commands";
import { bracketMatching, indentUnit } from "@codemirror/language";
import { lintKeymap } from "@codemirror/lint";
import { searchKeymap } from "@codemirror/search";
import { Compartment, EditorState, type Extension } from "@codemirror/state";
import {
  Decoration,
  EditorView,
  highlightActiveLine,
  highlightSpecialChars,
  keymap,
  placeholder,
  type ViewUpdate,
} from "@codemirror/view";
import { byId, notify } from "../dom.ts";
import { coalesce } from "../engine/coalesce.ts";
import type { Engine } from "../engine/engine.ts";
import type { Dialect, Program } from "../engine/types.ts";
import { arrowTyping, insertArrow } from "./arrow.ts";
import { assistance } from "./assistance.ts";
import { breakpointField, breakpointLines, breakpoints } from "./breakpoints.ts";
import { colour, colours, pointer, setPointer } from "./decorations.ts";
import { showProblems } from "./problems.ts";

/** Problems wait for a pause in the typing, since a line that is being typed is usually wrong. */
const PROBLEM_DELAY_MS = 600;

export class Editor {
  onEdit: (text: string) => void = () => undefined;
  onBreakpoints: () => void = () => undefined;
  private readonly view = new EditorView({ parent: byId("editor") });
  private readonly dialectSettings = new Compartment();
  private typedAt = -Infinity;
  private problemTimer: number | undefined;

  constructor(
    private readonly engine: Engine,
    private readonly program: () => Program,
  ) {
    byId("arrow").onclick = () => insertArrow(this.view);
  }

  /** Starts afresh, with nothing to undo. */
  open(text: string): void {
    this.view.setState(EditorState.create({ doc: text, extensions: this.extensions() }));
    this.view.scrollDOM.scrollTo(0, 0);
    showProblems(this.view, []);
  }

  setDialect({ indent, comment, hasArrow }: Dialect): void {
    const settings = [
      indentUnit.of(" ".repeat(indent)),
      EditorState.languageData.of(() => [{ commentTokens: { line: comment } }]),
      hasArrow ? arrowTyping : [],
    ];
    this.view.dispatch({ effects: this.dialectSettings.reconfigure(settings) });
    byId("arrow").hidden = !hasArrow;
    this.analyse();
  }

  readonly analyse = coalesce(async () => {
    const { doc } = this.view.state;
    const isCurrent = () => this.view.state.doc === doc;
    try {
      const { tokens, problems } = await this.engine.call("analyse", this.program());
      if (!isCurrent()) return;
      this.view.dispatch({ effects: colour(doc, tokens) });
      const wait = problems.length === 0 ? 0 : this.typedAt + PROBLEM_DELAY_MS - performance.now();
      clearTimeout(this.problemTimer);
      this.problemTimer = window.setTimeout(() => isCurrent() && showProblems(this.view, problems), wait);
    } catch (error) {
      notify(`The playground could not check this program (${String(error)}).`);
    }
  });

  breakpoints(): number[] {
    return breakpointLines(this.view.state);
  }

  /** Lights the line that will run next or that failed, or no line. */
  point(line?: number, kind: "next" | "failed" = "next"): void {
    const { doc } = this.view.state;
    if (line === undefined || line > doc.lines) return this.view.dispatch({ effects: setPointer.of(Decoration.none) });
    const { from } = doc.line(line);
    const lit = Decoration.set(Decoration.line({ class: `line-${kind}` }).range(from));
    this.view.dispatch({ effects: [setPointer.of(lit), EditorView.scrollIntoView(from, { yMargin: 48 })] });
  }

  holds(text: string): boolean {
    return this.view.state.doc.eq(this.view.state.toText(text));
  }

  focus(): void {
    this.view.focus();
  }

  private extensions(): Extension {
    // The page runs the program on Mod-Enter.
    const editingKeys = defaultKeymap.filter(({ key }) => key !== "Mod-Enter");
    return [
      this.dialectSettings.of([]),
      [breakpoints, colours, pointer, assistance(this.engine, this.program)],
      [history(), bracketMatching(), highlightActiveLine(), highlightSpecialChars()],
      placeholder("Type a program here, or open one of the examples."),
      keymap.of([...editingKeys, ...historyKeymap, ...searchKeymap, ...lintKeymap, indentWithTab]),
      EditorView.contentAttributes.of({ "aria-label": "Program", "aria-describedby": "editor-hint" }),
      EditorView.updateListener.of((update) => this.updated(update)),
    ];
  }

  private updated({ docChanged, state, startState, transactions }: ViewUpdate): void {
    if (docChanged) {
      this.typedAt = transactions.some((it) => it.isUserEvent("fix")) ? -Infinity : performance.now();
      this.onEdit(state.doc.toString());
      this.analyse();
    } else if (state.field(breakpointField) !== startState.field(breakpointField)) {
      this.onBreakpoints();
    }
  }
}
