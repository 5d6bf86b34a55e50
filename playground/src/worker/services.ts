/** Everything that the page can ask of a worker. */

import { Analysis, decode, dialects } from "../../module/pseudo_wasm.js";
import type * as T from "../engine/types.ts";
import { Player } from "./player.ts";
import { errorsOf, withSource } from "./source.ts";
import { tabulate } from "./tabulate.ts";

export class Services {
  private player: Player | undefined;

  constructor(private readonly tell: (news: T.News) => void) {}

  dialects() {
    return JSON.parse(dialects()) as T.Dialect[];
  }

  decode(bytes: Uint8Array) {
    return decode(bytes);
  }

  analyse(program: T.Program) {
    return withAnalysis(program, (analysis) => ({
      tokens: JSON.parse(analysis.tokens()) as T.Token[],
      problems: JSON.parse(analysis.problems()) as T.Problem[],
    }));
  }

  hover(program: T.Program, line: number, column: number) {
    return JSON.parse(withAnalysis(program, (it) => it.hover(line, column))) as T.Hover | null;
  }

  complete(program: T.Program, line: number, column: number) {
    return JSON.parse(withAnalysis(program, (it) => it.completions(line, column))) as T.Completions;
  }

  translate(program: T.Program) {
    return JSON.parse(withSource(program, (source) => source.python())) as T.Translation;
  }

  tabulate(recording: T.Recording, watched: string[], lastStep: number) {
    return tabulate(recording, watched, lastStep);
  }

  /** Makes a run ready to move, or gives the errors that prevent one. */
  load(recording: T.Recording, isTraced: boolean, stopSignal: string): T.Diagnostic[] {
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

function withAnalysis<R>(program: T.Program, use: (analysis: Analysis) => R): R {
  const analysis = withSource(program, (source) => new Analysis(source));
  const result = use(analysis);
  analysis.free();
  return result;
}
