/** Everything that the page can ask of a worker. */

import { chart } from "../../module/pseudo_wasm.js";
import type { Chart, Format } from "../charts/types.ts";
import type { Move } from "../debugger/types.ts";
import type { Diagnostic, Program } from "../engine/types.ts";
import type * as T from "../run/types.ts";
import type { Request } from "../trace/types.ts";
import { Analyst } from "./analyst.ts";
import { Player } from "./player.ts";
import { errorsOf, withSource } from "./source.ts";
import { Stepper } from "./stepper.ts";
import { tabulate } from "./tabulate.ts";

export class Services extends Analyst {
  private player: Player | Stepper | undefined;

  constructor(private readonly tell: (news: T.News) => void) {
    super();
  }

  tabulate(recording: T.Recording, request: Request) {
    return tabulate(recording, request);
  }

  chart(program: Program, routine: number | null, format: Format) {
    const json = withSource(program, (source) => chart(source, routine, format));
    return json === undefined ? undefined : (JSON.parse(json) as Chart);
  }

  /** Makes a run ready to move, or gives the errors that prevent one. */
  load(recording: T.Recording, isDebugged: boolean, stopSignal: string): Diagnostic[] {
    this.close();
    const errors = errorsOf(recording.program);
    if (errors.length === 0) this.player = new (isDebugged ? Stepper : Player)(recording, stopSignal, this.tell);
    return errors;
  }

  move(move: Move) {
    return this.player?.move(move);
  }

  answer(input: T.Input) {
    return this.player?.answer(input);
  }

  forgetInput() {
    return this.stepper?.forgetInput();
  }

  setBreakpoints(lines: number[]) {
    return this.stepper?.setBreakpoints(lines);
  }

  pause() {
    this.stepper?.pause();
  }

  close() {
    this.player?.close();
    this.player = undefined;
  }

  private get stepper() {
    return this.player instanceof Stepper ? this.player : undefined;
  }
}
