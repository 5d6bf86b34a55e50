/** Everything that the page can ask of a worker. */

import type { Diagnostic } from "../engine/types.ts";
import type * as T from "../run/types.ts";
import { Analyst } from "./analyst.ts";
import { Player } from "./player.ts";
import { errorsOf } from "./source.ts";
import { tabulate } from "./tabulate.ts";

export class Services extends Analyst {
  private player: Player | undefined;

  constructor(private readonly tell: (news: T.News) => void) {
    super();
  }

  tabulate(recording: T.Recording, watched: string[], lastStep: number) {
    return tabulate(recording, watched, lastStep);
  }

  /** Makes a run ready to move, or gives the errors that prevent one. */
  load(recording: T.Recording, isTraced: boolean, stopSignal: string): Diagnostic[] {
    this.close();
    const errors = errorsOf(recording.program);
    if (errors.length === 0) this.player = new Player(recording, isTraced, stopSignal, this.tell);
    return errors;
  }

  move(move: T.Move) {
    return this.player?.move(move);
  }

  answer(input: T.Input) {
    return this.player?.answer(input);
  }

  setBreakpoints(lines: number[]) {
    if (this.player) this.player.breakpoints = new Set(lines);
  }

  pause() {
    this.player?.pause();
  }

  close() {
    this.player?.close();
    this.player = undefined;
  }
}
