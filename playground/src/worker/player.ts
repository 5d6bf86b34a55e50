/** Drives a run at full speed. */

import { Execution } from "../../module/pseudo_wasm.js";
import { watchSignal } from "../run/stop-signal.ts";
import type * as T from "../run/types.ts";
import { FileWatch } from "./files.ts";
import { Replay } from "./replay.ts";
import { withSource } from "./source.ts";
import { Transcript } from "./transcript.ts";

export class Player {
  private readonly transcript: Transcript;
  private readonly files: FileWatch;
  private readonly execution: Execution;

  constructor(
    private readonly recording: T.Recording,
    stopSignal: string,
    tell: (news: T.News) => void,
  ) {
    const [transcript, isStopped] = [new Transcript(tell), watchSignal(stopSignal)];
    const world = new Replay(recording, () => {
      transcript.sendIfDue();
      return isStopped();
    });
    world.write = (text) => transcript.add("output", text);
    world.log = (line) => transcript.add("log", `${line}\n`);
    world.echo = (line) => transcript.add("input", `${line}\n`);
    const execution = withSource(recording.program, (source) => Execution.of(source, world));
    if (!execution) throw new Error("a program with errors cannot be played");
    this.execution = execution;
    this.transcript = transcript;
    this.files = new FileWatch(recording.program.files, tell);
  }

  move(): T.Report {
    const stop = JSON.parse(this.execution.advance() ?? "") as T.Stop;
    this.transcript.send();
    this.files.update(this.execution);
    return { stop, inputs: this.recording.inputs };
  }

  /** Gives the line that the run waits for. */
  answer(input: T.Input): T.Report {
    this.recording.inputs.push(input);
    return this.move();
  }

  close(): void {
    this.execution.close();
    this.transcript.send();
    this.files.update(this.execution);
    this.execution.free();
  }
}
