/** Play: takes a step again and again, at the visitor's speed. */

import { effect, signal } from "@preact/signals";
import { setting } from "../platform/storage.ts";
import { runner } from "../run/runner.ts";
import type { Move } from "./types.ts";

/** Steps in a second. */
export const SPEEDS = [0.5, 1, 2, 5, 20];

const saved = setting("localStorage", "pseudo:speed");

class Playback {
  readonly isPlaying = signal(false);
  readonly speed = signal(SPEEDS.find((speed) => String(speed) === saved.get()) ?? 2);
  /** The step that playing began at, where a breakpoint does not stop it. */
  private firstStep = 0;

  constructor() {
    effect(() => {
      const moment = runner.shown.value?.moment;
      if (!this.isPlaying.value || moment?.stop.kind === "input") return undefined;
      if (!moment || !("place" in moment.stop) || (moment.isAtBreakpoint && moment.step !== this.firstStep)) {
        return void (this.isPlaying.value = false);
      }
      const timer = setTimeout(() => runner.move("into"), moment.step === this.firstStep ? 0 : 1000 / this.speed.value);
      return () => clearTimeout(timer);
    });
  }

  /** The time that a step has to be seen in. */
  get intervalMs(): number {
    return this.isPlaying.peek() ? 1000 / this.speed.peek() : Infinity;
  }

  toggle(): void {
    this.firstStep = runner.shown.peek()?.moment?.step ?? 0;
    this.isPlaying.value = !this.isPlaying.value;
  }

  setSpeed(speed: number): void {
    this.speed.value = speed;
    saved.set(String(speed));
  }

  moveByHand(move: Move): void {
    this.isPlaying.value = false;
    runner.move(move);
  }
}

export const playback = new Playback();
