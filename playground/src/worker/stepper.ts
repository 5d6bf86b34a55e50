/** Drives the module's debugger a slice at a time, so that the worker can still hear the page. */

import { Debugging } from "../../module/pseudo_wasm.js";
import type { Chunk } from "../console/chunks.ts";
import type { Length, Moment, Move } from "../debugger/types.ts";
import { watchSignal } from "../run/stop-signal.ts";
import type * as T from "../run/types.ts";
import { FileWatch } from "./files.ts";
import { Replay } from "./replay.ts";
import { withSource } from "./source.ts";
import { Transcript } from "./transcript.ts";

const SLICE_MS = 30;
const STEPS_AT_ONCE = 50;
/** Measuring the run's length gives up at a step that takes this long, since the worker cannot hear the page meanwhile. */
const SLOWEST_MEASURED_MS = 1000;

export class Stepper {
  private readonly transcript: Transcript;
  private readonly files: FileWatch;
  private readonly debugging: Debugging;
  private deadline = Infinity;
  private isMeasuring = false;
  private isClosed = false;

  constructor(
    private readonly recording: T.Recording,
    stopSignal: string,
    private readonly tell: (news: T.News) => void,
  ) {
    const isStopped = watchSignal(stopSignal);
    const world = new Replay(recording, () => isStopped() || performance.now() > this.deadline);
    const debugging = withSource(recording.program, (source) => Debugging.of(source, world));
    if (!debugging) throw new Error("a program with errors cannot be debugged");
    for (const input of recording.inputs) debugging.giveInput(input);
    this.debugging = debugging;
    this.transcript = new Transcript(tell);
    this.files = new FileWatch(recording.program.files, tell);
  }

  /** Gives the lines that they have moved to. */
  setBreakpoints(lines: number[]): number[] {
    return [...this.debugging.setBreakpoints(Uint32Array.from(lines))];
  }

  move(move: Move): Promise<T.Report | undefined> {
    this.debugging.start(String(move));
    return this.play();
  }

  /** Gives the line that the run waits for, and carries on with the same move. */
  answer(input: T.Input): Promise<T.Report | undefined> {
    this.recording.inputs.push(input);
    this.debugging.giveInput(input);
    return this.play();
  }

  forgetInput(): T.Report {
    this.debugging.forgetUnreadInput();
    this.recording.inputs.length = this.moment().linesRead;
    return this.report();
  }

  pause(): void {
    this.debugging.pause();
  }

  close(): void {
    this.isClosed = true;
    this.transcript.send();
    this.debugging.close();
    this.files.update(this.debugging);
    this.debugging.free();
  }

  private async play(): Promise<T.Report | undefined> {
    const hasArrived = await this.inSlices(() => {
      const isAtRest = this.debugging.run(STEPS_AT_ONCE);
      const [startsAgain, chunks] = JSON.parse(this.debugging.console()) as [boolean, [Chunk["kind"], string][]];
      if (startsAgain) this.transcript.clear();
      for (const [kind, text] of chunks) this.transcript.add(kind, text);
      if (!isAtRest) this.transcript.sendIfDue();
      return isAtRest;
    });
    return hasArrived ? this.report() : undefined;
  }

  private report(): T.Report {
    this.transcript.send();
    this.files.update(this.debugging);
    setTimeout(() => void this.measure());
    const moment = this.moment();
    return { stop: moment.stop, inputs: this.recording.inputs, moment };
  }

  private moment(): Moment {
    return JSON.parse(this.debugging.moment() ?? "") as Moment;
  }

  private async measure(): Promise<void> {
    if (this.isMeasuring) return;
    this.isMeasuring = true;
    await this.inSlices(() => {
      this.deadline = performance.now() + SLOWEST_MEASURED_MS;
      const length = this.debugging.measure(STEPS_AT_ONCE);
      this.deadline = Infinity;
      if (length) this.tell({ kind: "length", length: JSON.parse(length) as Length });
      return length !== undefined;
    });
    this.isMeasuring = false;
  }

  /** Repeats some work until it is done, and says so, unless the run is closed first. */
  private async inSlices(isDone: () => boolean): Promise<boolean> {
    while (!this.isClosed) {
      const end = performance.now() + SLICE_MS;
      do {
        if (isDone()) return true;
      } while (performance.now() < end);
      await new Promise((resolve) => setTimeout(resolve));
    }
    return false;
  }
}
