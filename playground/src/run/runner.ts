/** Run, Debug and Stop: keeps the console and the editor in step with a run. */

import { computed, signal } from "@preact/signals";
import { preparedLines } from "../console/prepared.ts";
import { terminal } from "../console/terminal.ts";
import type { Length, Moment, Move } from "../debugger/types.ts";
import { setBreakpoints } from "../editor/breakpoints.ts";
import { editor } from "../editor/editor.ts";
import { newEngine } from "../engine/engines.ts";
import { type Diagnostic, MAIN_FILE, type Place, type Program } from "../engine/types.ts";
import { selectedPanel, showPanel } from "../frame/layout.ts";
import { lineOf } from "../ui/wording.ts";
import { workspace } from "../work/workspace.ts";
import { StopSignal } from "./stop-signal.ts";
import type * as T from "./types.ts";

/** How long a run has to answer Stop before its worker is ended. */
const STOP_MS = 2000;
/** A step is over sooner than this, and the buttons should not flicker for it. */
const STEP_MS = 150;

interface Run {
  recording: T.Recording;
  isDebugged: boolean;
  signal: StopSignal;
  /** Missing while the worker is busy. */
  rest?: T.Report;
  moment?: Moment;
  /** The panel that the console took the place of, to ask for input. */
  interrupted?: string;
  stopping?: Promise<void>;
  hasSaidEnd?: boolean;
}

interface Start {
  isDebugged?: boolean;
  /** They answer the program's first requests, in place of its prepared input. */
  inputs?: T.Input[];
  /** That of an earlier run, to have its random numbers. */
  seed?: number;
}

class Runner {
  readonly status = signal("");
  /** The run in progress, as it was when the status last changed. */
  readonly shown = signal<Pick<Run, "isDebugged" | "rest" | "moment">>();
  readonly isDebugging = computed(() => this.shown.value?.isDebugged ?? false);
  /** The latest run, with the input that it has been given. */
  readonly latest = signal<T.Recording>();
  /** That of a debugged run, once it has been measured. */
  readonly length = signal<Length>();
  /** The step that the run is on its way to. */
  readonly wantedStep = signal<number>();
  private readonly engine = newEngine();
  private run: Run | undefined;

  constructor() {
    this.engine.onNews = (news) => {
      if (news.kind === "length") return void (this.length.value = news.length);
      if (news.kind === "files") {
        const kept = [...workspace.program.value.files].filter(([path]) => !news.removed.includes(path));
        return workspace.change({ files: new Map([...kept, ...news.written]) });
      }
      if (news.clears) terminal.clear(news.isCut);
      terminal.add(news.chunks);
    };
    editor.breakpoints.subscribe(() => this.run?.isDebugged && this.sendBreakpoints());
    workspace.program.subscribe((program) => {
      if (this.run?.isDebugged && !isSameSource(program, this.run.recording.program)) void this.stop();
    });
  }

  /** What the trace table shows: the latest run, or if the text has changed since, a run with the same input and seed. */
  subject(): { recording: T.Recording; lastEvent: number | undefined } {
    const [latest, program, shown] = [this.latest.value, workspace.program.value, this.shown.value];
    const lastEvent = isPaused(shown?.moment?.stop) ? shown?.moment?.events : undefined;
    const isCurrent = latest && isSameSource(latest.program, program);
    return { recording: isCurrent ? latest : record(program, latest?.inputs, latest?.seed ?? 0), lastEvent };
  }

  async start({ isDebugged = false, inputs, seed }: Start = {}): Promise<void> {
    // The program is read once any earlier run has handed over its files.
    while (this.run) await this.stop();
    const run: Run = { recording: record(workspace.program.value, inputs, seed), isDebugged, signal: new StopSignal() };
    this.run = run;
    this.latest.value = run.recording;
    this.length.value = this.wantedStep.value = undefined;
    terminal.clear();
    editor.point();
    if (!isDebugged) showPanel("console");
    else if (!["trace", "chart"].includes(selectedPanel.value)) showPanel("variables");
    await this.follow(run, this.begin(run));
  }

  stop(): Promise<void> {
    const { run } = this;
    if (!run) return Promise.resolve();
    return (run.stopping ??= this.close(run));
  }

  /** Forgets the latest run, when another program is opened. */
  reset(): void {
    this.latest.value = undefined;
    terminal.reset();
    this.status.value = "";
  }

  canMove(move: Move): boolean {
    const { moment } = this.shown.value?.rest ?? {};
    if (!moment) return false;
    if (typeof move === "number") return move !== moment.step;
    if (move === "back") return moment.step > (moment.stop.kind === "input" ? 0 : 1);
    return isPaused(moment.stop) && (move !== "out" || moment.frames.length > 1);
  }

  /** While the run is busy, it remembers only the latest step that it was told to go to. */
  move(move: Move): void {
    const { run } = this;
    if (!run?.isDebugged || run.stopping) return;
    if (run.rest && this.canMove(move)) void this.follow(run, this.engine.call("move", move));
    else if (run.rest || typeof move !== "number") return;
    else if (this.wantedStep.value === undefined) this.pause();
    this.wantedStep.value = typeof move === "number" ? move : undefined;
  }

  pause(): void {
    this.wantedStep.value = undefined;
    this.send(this.engine.call("pause"));
  }

  /** Makes a debugged run ask again for the input that it has not read yet. */
  forgetInput(): void {
    if (this.run?.rest) void this.follow(this.run, this.engine.call("forgetInput"));
  }

  /** The editor's breakpoints move to the lines where the run can stop. */
  private sendBreakpoints(): void {
    const lines = editor.breakpoints.value;
    const follow = (moved = lines) => {
      if (editor.breakpoints.value === lines) setBreakpoints(editor.view, moved);
    };
    this.send(this.engine.call("setBreakpoints", lines).then(follow));
  }

  private answer(run: Run, input: T.Input): void {
    if (this.run !== run) return;
    if (!run.rest) terminal.typedAhead.push(input);
    else if (run.rest.stop.kind === "input") void this.follow(run, this.engine.call("answer", input));
  }

  private async begin(run: Run): Promise<T.Report | undefined> {
    const errors = await this.engine.call("load", run.recording, run.isDebugged, run.signal.url);
    if (errors.length > 0) {
      this.fail(run, errors);
      this.end(run, "Cannot run");
      return undefined;
    }
    const breakpoints = editor.breakpoints.value;
    if (run.isDebugged) this.sendBreakpoints();
    return this.engine.call("move", run.isDebugged && breakpoints.length === 0 ? "into" : "continue");
  }

  /** Waits for the run to come to rest, and shows it. */
  private async follow(run: Run, moving: Promise<T.Report | undefined>): Promise<void> {
    run.rest = undefined;
    const slow = window.setTimeout(() => this.run === run && this.show("Running…"), run.moment ? STEP_MS : 0);
    try {
      const report = await moving;
      if (report && this.run === run) this.rest(run, report);
    } catch (error) {
      if (run.stopping) return;
      terminal.add([{ kind: "error", text: `The playground could not go on (${String(error)}).` }]);
      this.end(run, "Failed");
    } finally {
      clearTimeout(slow);
    }
  }

  private rest(run: Run, report: T.Report): void {
    const { stop, moment, inputs } = report;
    run.rest = report;
    run.moment = moment;
    run.hasSaidEnd = stop.kind === "finished" || stop.kind === "failed";
    this.latest.value = { ...run.recording, inputs };

    if (stop.kind === "finished" || stop.kind === "failed") {
      this.leaveInput(run, "run");
      const status = this.sayEnd(run, stop.kind === "failed" ? stop.diagnostic : undefined);
      // The debugger stays, so that one can step back from the end.
      if (run.isDebugged) this.show(status);
      else if (!run.stopping) this.end(run, status);
    } else if (stop.kind === "input") {
      this.pointAt(stop.place, moment);
      this.show("Waiting for input");
      if (run.isDebugged) run.interrupted ??= selectedPanel.value;
      showPanel("console");
      terminal.ask({ place: stop.place, linesRead: inputs.length, answer: (input) => this.answer(run, input) });
    } else {
      this.leaveInput(run, "into");
      this.pointAt(stop.place, moment);
      const when = stop.kind === "return" ? "returning from" : "before";
      this.show(`Step ${moment?.step ?? 0}, ${when} ${lineOf(stop.place)}`);
    }

    const wanted = this.wantedStep.value;
    this.wantedStep.value = undefined;
    // A step past the end, or past a request for input, cannot be reached.
    if (wanted !== undefined && (isPaused(stop) || wanted < (moment?.step ?? 0))) this.move(wanted);
  }

  /** Inside an imported file, the editor lights the line of its own program that led there. */
  private pointAt(place: Place, moment: Moment | undefined): void {
    const places = [...(moment?.frames.map((frame) => frame.place) ?? []), place];
    const isCurrent = editor.holds(this.run?.recording.program.text ?? "");
    const own = places.filter(({ file }) => isCurrent && file === MAIN_FILE).at(-1);
    editor.point(
      own?.line,
      "next",
      own && moment && own.end_line === own.line ? [own.column, own.end_column] : undefined,
    );
  }

  private sayEnd(run: Run, failure: Diagnostic | undefined): string {
    editor.point();
    if (!failure) {
      const { text, advice } = editor.checked.value;
      const isUncalled = advice.call && text === run.recording.program.text && !run.recording.program.call?.trim();
      const hint = isUncalled ? " It never calls its routines: try a call in the box under the editor." : "";
      terminal.add([{ kind: "note", text: `The program finished.${hint}` }]);
      return "Finished";
    }
    if (failure.code === "interrupted") {
      terminal.add([{ kind: "note", text: `Stopped at line ${failure.line}.` }]);
      return "Stopped";
    }
    this.fail(run, [failure]);
    return "Failed";
  }

  private fail({ recording: { program } }: Run, errors: Diagnostic[]): void {
    terminal.fail(program.text, errors);
    showPanel("console");
    if (errors[0]?.file === MAIN_FILE && editor.holds(program.text)) editor.point(errors[0].line, "failed");
  }

  private async close(run: Run): Promise<void> {
    run.signal.raise();
    const timer = window.setTimeout(() => this.engine.reset("stopped"), STOP_MS);
    await this.engine.call("close").catch(() => undefined);
    clearTimeout(timer);
    if (this.run !== run) return;
    if (!run.hasSaidEnd) terminal.add([{ kind: "note", text: "Stopped." }]);
    editor.point();
    this.end(run, "Stopped");
  }

  private end(run: Run, status: string): void {
    if (this.run !== run) return;
    run.signal.raise();
    this.send(this.engine.call("close"));
    this.run = undefined;
    terminal.typedAhead = [];
    this.leaveInput(run, "run");
    if (document.activeElement?.matches("#stop, #debugger-bar *")) document.getElementById("run")?.focus();
    this.show(status);
  }

  /** Hides the input field, gives its focus to a button, and shows again any panel that the console replaced. */
  private leaveInput(run: Run, buttonId: string): void {
    if (document.activeElement?.matches("#input-form *"))
      document.getElementById(buttonId)?.focus({ preventScroll: true });
    terminal.stopAsking();
    if (run.interrupted && selectedPanel.value === "console") showPanel(run.interrupted);
    run.interrupted = undefined;
  }

  private show(status: string): void {
    this.shown.value = this.run && { ...this.run };
    this.status.value = status;
  }

  /** For a request with no result. If the worker fails, the move in progress reports it. */
  private send(request: Promise<void>): void {
    request.catch(() => undefined);
  }
}

function isPaused(stop: T.Stop | undefined): boolean {
  return stop?.kind === "statement" || stop?.kind === "return";
}

function isSameSource(a: Program, b: Program): boolean {
  return a.text === b.text && a.dialect === b.dialect && a.call === b.call && a.given === b.given;
}

function record(
  program: Program,
  inputs: T.Input[] = preparedLines(program),
  seed = Math.floor(Math.random() * 2 ** 32),
): T.Recording {
  const now = new Date();
  return { program, seed, today: [now.getFullYear(), now.getMonth() + 1, now.getDate()], inputs };
}

export const runner = new Runner();
