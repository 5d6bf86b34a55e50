/** Drives one run. It steps back by playing the run again, with the same seed, input and files. */

import type { Execution } from "../../module/pseudo_wasm.js";
import { watchSignal } from "../run/stop-signal.ts";
import type * as T from "../run/types.ts";
import { MAIN_FILE } from "../engine/types.ts";
import { Marks } from "./marks.ts";
import { Replay } from "./replay.ts";
import { withSource } from "./source.ts";
import { Transcript } from "./transcript.ts";

const MOST_FRAMES = 20;
/** How long stepping may keep the worker from hearing Pause, Stop and new breakpoints. */
const SLICE_MS = 40;

/** One playing of the run from its start. */
interface Take {
  execution: Execution;
  world: Replay;
  marks: Marks;
  step: number;
  depth: number;
  stop: T.Stop | undefined;
  events: T.TraceEvent[];
}

export class Player {
  breakpoints = new Set<number>();
  private readonly transcript: Transcript;
  private readonly isStopped: () => boolean;
  private take: Take;
  /** Whether the statement that has been reached is where the present move ends. */
  private hasArrived: () => boolean = () => true;
  private isClosed = false;
  /** The files as the page has them. */
  private readonly told: Map<string, Uint8Array>;

  constructor(
    private readonly recording: T.Recording,
    private readonly isTraced: boolean,
    stopSignal: string,
    private readonly tell: (news: T.News) => void,
  ) {
    this.transcript = new Transcript(tell);
    this.isStopped = watchSignal(stopSignal);
    this.told = new Map(recording.program.files);
    this.take = this.begin();
  }

  async move(move: T.Move): Promise<T.Report | undefined> {
    if (move === "back") return this.back();
    const { depth } = this.take;
    const deepest = { into: Infinity, over: depth, out: depth - 1, continue: -1 }[move];
    this.hasArrived = () => this.take.depth <= deepest || this.isAtBreakpoint();
    return this.play();
  }

  /** Gives the line that the run waits for, and carries on with the same move. */
  async answer(input: T.Input): Promise<T.Report | undefined> {
    this.recording.inputs.push(input);
    return this.play();
  }

  pause(): void {
    this.hasArrived = () => true;
  }

  close(): void {
    this.isClosed = true;
    this.take.execution.close();
    this.transcript.send();
    this.tellFiles();
    this.take.execution.free();
  }

  private async back(): Promise<T.Report | undefined> {
    const { step, stop, execution } = this.take;
    const target = stop?.kind === "input" ? step : step - 1;
    execution.free();
    this.transcript.clear();
    this.take = this.begin();
    this.hasArrived = () => this.take.step >= target;
    const report = await this.play();
    // Input that has been stepped back over is asked for again.
    this.recording.inputs.length = this.take.world.inputsUsed;
    return report;
  }

  private begin(): Take {
    const world = new Replay(this.recording, () => {
      this.transcript.sendIfDue();
      return this.isStopped();
    });
    world.write = (text) => this.transcript.add("output", text);
    world.log = (line) => this.transcript.add("log", `${line}\n`);
    world.echo = (line) => this.transcript.add("input", `${line}\n`);
    const execution = withSource(this.recording.program, (source) =>
      this.isTraced ? source.trace(world) : source.start(world),
    );
    if (!execution) throw new Error("a program with errors cannot be played");
    return { execution, world, marks: new Marks(), step: 0, depth: 0, stop: undefined, events: [] };
  }

  private async play(): Promise<T.Report | undefined> {
    let sliceEnd = performance.now() + SLICE_MS;
    for (;;) {
      const stop = this.advance();
      if (stop.kind !== "statement" || this.hasArrived()) return this.report(stop);
      if (performance.now() > sliceEnd) {
        this.transcript.sendIfDue();
        await new Promise((resolve) => setTimeout(resolve));
        if (this.isClosed) return undefined;
        sliceEnd = performance.now() + SLICE_MS;
      }
    }
  }

  private advance(): T.Stop {
    const { take } = this;
    const { stop, events } = JSON.parse(take.execution.advance()) as T.Advance;
    for (const event of events) {
      if (event.kind === "call") take.depth++;
      if (event.kind === "return") take.depth--;
      take.marks.record(event, take.depth);
    }
    if (stop.kind !== "input") take.step++;
    take.events = take.stop?.kind === "input" ? take.events.concat(events) : events;
    take.stop = stop;
    return stop;
  }

  private isAtBreakpoint(): boolean {
    const { stop } = this.take;
    return stop?.kind === "statement" && stop.file === MAIN_FILE && this.breakpoints.has(stop.line);
  }

  private report(stop: T.Stop): T.Report {
    this.transcript.send();
    this.tellFiles();
    const { execution, step, depth, events, marks } = this.take;
    const json = execution.stack(MOST_FRAMES);
    const stack = json === undefined ? undefined : (JSON.parse(json) as T.Stack);
    const moment = stack && { step, depth, stack, events, marks: marks.all() };
    return { stop, inputs: this.recording.inputs, moment };
  }

  private tellFiles(): void {
    const { execution } = this.take;
    const written = new Map<string, Uint8Array>();
    for (const path of execution.paths()) {
      const [bytes, known] = [execution.file(path), this.told.get(path)];
      if (!bytes || (known?.length === bytes.length && known.every((it, at) => it === bytes[at]))) continue;
      written.set(path, bytes);
      this.told.set(path, bytes);
    }
    if (written.size > 0) this.tell({ kind: "files", written });
  }
}
