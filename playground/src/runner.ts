/** Run, Debug and Stop: keeps the toolbar, the console and the editor in step with a run. */

import { byId } from "./dom.ts";
import type { Editor } from "./editor/editor.ts";
import type { Engine } from "./engine/engine.ts";
import { StopSignal } from "./engine/stop-signal.ts";
import type * as T from "./engine/types.ts";
import { MAIN_FILE } from "./engine/types.ts";
import { Console } from "./panels/console.ts";
import { showStack } from "./panels/stack.ts";

/** How long a run has to answer Stop before its worker is ended. */
const STOP_MS = 2000;
const ANIMATION_MS = 450;
/** A step is over sooner than this, and the buttons should not flicker for it. */
const STEP_MS = 150;
const MOST_ERRORS = 20;
const MOVES = ["back", "into", "over", "out", "continue"] as const;

interface Run {
  recording: T.Recording;
  isDebugged: boolean;
  suggestions: string[];
  signal: StopSignal;
  /** Missing while the worker is busy. */
  rest?: T.Report;
  moment?: T.Moment;
  stopping?: Promise<void>;
  hasSaidEnd?: boolean;
}

export class Runner {
  onFiles: (written: T.Files) => void = () => undefined;
  onRest: () => void = () => undefined;
  onAsk: () => void = () => undefined;
  private readonly console = new Console();
  private run: Run | undefined;
  private latest: T.Recording | undefined;
  private animation: number | undefined;

  constructor(
    private readonly engine: Engine,
    private readonly editor: Editor,
  ) {
    engine.onNews = (news) => {
      if (news.kind === "files") return this.onFiles(news.written);
      if (news.clears) this.console.clear(news.isCut);
      this.console.add(news.chunks);
    };
    this.console.onInput = (input) => {
      if (this.run?.rest?.stop.kind === "input") void this.follow(this.run, engine.call("answer", input));
    };
    editor.onBreakpoints = () => this.send(engine.call("setBreakpoints", editor.breakpoints()));
    for (const move of MOVES) byId(move).onclick = () => this.moveByHand(move);
    byId("animate").onclick = () => this.animate(this.animation === undefined);
    byId("pause").onclick = () => this.send(engine.call("pause"));
    byId("stop").onclick = () => this.stop();
  }

  get isDebugging(): boolean {
    return this.run?.isDebugged ?? false;
  }

  /** What the trace table shows: the latest run if it was of this text, or else a run with no input. */
  subject(program: T.Program): { recording: T.Recording; lastStep: number } {
    const { latest } = this;
    const isCurrent = latest?.program.text === program.text && latest.program.dialect === program.dialect;
    const isPaused = this.run?.rest?.stop.kind !== "input";
    const lastStep = (isPaused ? this.run?.moment?.step : undefined) ?? Infinity;
    return { recording: isCurrent ? latest : record(program), lastStep };
  }

  /** The program is asked for once any earlier run has handed over its files. */
  async start(program: () => T.Program, isDebugged: boolean, suggestions: string[]): Promise<void> {
    while (this.run) await this.stop();
    const run: Run = { recording: record(program()), isDebugged, suggestions, signal: new StopSignal() };
    this.run = run;
    this.latest = run.recording;
    this.console.clear();
    this.editor.point();
    byId("stack").replaceChildren();
    await this.follow(run, this.begin(run));
  }

  stop(): Promise<void> {
    const { run } = this;
    if (!run) return Promise.resolve();
    return (run.stopping ??= this.close(run));
  }

  /** Forgets the latest run, when another program is opened. */
  reset(): void {
    this.latest = undefined;
    this.console.reset();
    byId("status").textContent = "";
  }

  moveByHand(move: T.Move): void {
    this.animate(false);
    this.move(move);
  }

  private move(move: T.Move): void {
    if (this.run && this.canMove(move)) void this.follow(this.run, this.engine.call("move", move));
  }

  private canMove(move: T.Move): boolean {
    const { stop, moment } = this.run?.rest ?? {};
    if (!stop || !moment || this.run?.stopping) return false;
    if (move === "back") return moment.step > (stop.kind === "input" ? 0 : 1);
    return stop.kind === "statement" && (move !== "out" || moment.depth > 0);
  }

  private animate(isOn: boolean): void {
    clearInterval(this.animation);
    this.animation = isOn ? window.setInterval(() => this.move("into"), ANIMATION_MS) : undefined;
    byId("animate").setAttribute("aria-pressed", String(isOn));
  }

  private async begin(run: Run): Promise<T.Report | undefined> {
    const errors = await this.engine.call("load", run.recording, run.isDebugged, run.signal.url);
    const [first] = errors;
    if (first) {
      this.console.add(
        errors.slice(0, MOST_ERRORS).map(({ rendered }) => ({ kind: "error", text: rendered.trimEnd() })),
      );
      byId("console-panel").scrollTop = 0;
      this.pointAtFailure(run, first);
      this.end(run, "Cannot run");
      return undefined;
    }
    const breakpoints = this.editor.breakpoints();
    this.send(this.engine.call("setBreakpoints", breakpoints));
    return this.engine.call("move", run.isDebugged && breakpoints.length === 0 ? "into" : "continue");
  }

  /** Waits for the run to come to rest, and shows it. */
  private async follow(run: Run, moving: Promise<T.Report | undefined>): Promise<void> {
    run.rest = undefined;
    const slow = window.setTimeout(() => this.run === run && this.showControls("Running…"), run.moment ? STEP_MS : 0);
    try {
      const report = await moving;
      if (report && this.run === run) this.rest(run, report);
    } catch (error) {
      if (run.stopping) return;
      this.console.add([{ kind: "error", text: `The playground could not go on (${String(error)}).` }]);
      this.end(run, "Failed");
    } finally {
      clearTimeout(slow);
    }
  }

  private rest(run: Run, report: T.Report): void {
    const { stop, moment, inputs } = report;
    run.rest = report;
    run.moment = moment;
    run.recording.inputs = inputs;
    run.hasSaidEnd = stop.kind === "finished" || stop.kind === "failed";
    if (moment) showStack(moment);

    if (stop.kind === "input") {
      this.showControls("Waiting for input");
      this.onAsk();
      this.console.ask(run.suggestions[inputs.length]);
    } else if (stop.kind === "statement") {
      this.leaveInput("into");
      this.showPause(stop, moment);
    } else {
      this.leaveInput("run");
      this.animate(false);
      const status = this.sayEnd(run, stop.kind === "failed" ? stop.diagnostic : undefined);
      // The debugger stays, so that one can step back from the end.
      if (run.isDebugged) this.showControls(status);
      else if (!run.stopping) this.end(run, status);
    }
    this.onRest();
  }

  /** Inside an imported file, the editor lights the line of its own program that led there. */
  private showPause({ file, line }: { file: string; line: number }, moment: T.Moment | undefined): void {
    const isInMain = file === MAIN_FILE;
    this.editor.point(isInMain ? line : moment?.stack.frames.find((frame) => frame.file === MAIN_FILE)?.line);
    if (isInMain && this.editor.breakpoints().includes(line)) this.animate(false);
    this.showControls(`Step ${moment?.step ?? 0}, before line ${line}${isInMain ? "" : ` of ${file}`}`);
  }

  private sayEnd(run: Run, failure: T.Diagnostic | undefined): string {
    this.editor.point();
    if (!failure) {
      this.console.add([{ kind: "note", text: "The program finished." }]);
      return "Finished";
    }
    if (failure.code === "interrupted") {
      this.console.add([{ kind: "note", text: `Stopped at line ${failure.line}.` }]);
      return "Stopped";
    }
    this.console.add([{ kind: "error", text: failure.rendered.trimEnd() }]);
    this.pointAtFailure(run, failure);
    return "Failed";
  }

  private pointAtFailure(run: Run, { file, line }: T.Diagnostic): void {
    if (file === MAIN_FILE && this.editor.holds(run.recording.program.text)) this.editor.point(line, "failed");
  }

  private async close(run: Run): Promise<void> {
    run.signal.raise();
    const timer = window.setTimeout(() => this.engine.reset("stopped"), STOP_MS);
    await this.engine.call("close").catch(() => undefined);
    clearTimeout(timer);
    if (this.run !== run) return;
    if (!run.hasSaidEnd) this.console.add([{ kind: "note", text: "Stopped." }]);
    this.editor.point();
    this.end(run, "Stopped");
    this.onRest();
  }

  private end(run: Run, status: string): void {
    if (this.run !== run) return;
    run.signal.raise();
    this.send(this.engine.call("close"));
    this.run = undefined;
    this.animate(false);
    this.console.forgetTypedAhead();
    this.leaveInput("run");
    const hadFocus = document.activeElement?.matches("#stop, #steps *");
    this.showControls(status);
    if (hadFocus) byId("run").focus();
  }

  /** Hides the input field, and gives its focus to a button. */
  private leaveInput(heir: string): void {
    if (byId("input-form").contains(document.activeElement)) byId(heir).focus({ preventScroll: true });
    this.console.stopAsking();
  }

  private showControls(status: string): void {
    const { run, isDebugging } = this;
    // Unlike `disabled`, this lets a button keep the keyboard's focus.
    const enable = (id: string, isOn: boolean) => byId(id).setAttribute("aria-disabled", String(!isOn));
    for (const move of MOVES) enable(move, this.canMove(move));
    enable("animate", this.canMove("into") || this.animation !== undefined);
    enable("pause", !run?.rest);
    enable("stop", run !== undefined);
    byId("steps").hidden = byId("debugger").hidden = !isDebugging;
    byId("status").textContent = status;
  }

  /** For a request with no result. If the worker fails, the move in progress reports it. */
  private send(request: Promise<void>): void {
    request.catch(() => undefined);
  }
}

function record(program: T.Program): T.Recording {
  const now = new Date();
  const seed = Math.floor(Math.random() * 2 ** 32);
  return { program, seed, today: [now.getFullYear(), now.getMonth() + 1, now.getDate()], inputs: [] };
}
