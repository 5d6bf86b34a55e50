/** A world that gives a run what a recording holds, and ignores what it prints. */

import type { World } from "../../module/pseudo_wasm.js";
import type { Recording } from "../run/types.ts";

export class Replay implements World {
  write: World["write"] = () => undefined;
  log: World["log"] = () => undefined;
  echo: (line: string) => void = () => undefined;
  private inputsUsed = 0;

  constructor(
    private readonly recording: Recording,
    readonly isInterrupted: () => boolean,
  ) {}

  readLine(): string | undefined {
    const line = this.recording.inputs[this.inputsUsed];
    if (typeof line !== "string") return undefined;
    this.inputsUsed++;
    this.echo(line);
    return line;
  }

  inputHasEnded(): boolean {
    return this.recording.inputs[this.inputsUsed] === null;
  }

  milliseconds(): number {
    return performance.now();
  }

  seed(): number {
    return this.recording.seed;
  }

  today(): Int16Array {
    return Int16Array.from(this.recording.today);
  }
}
