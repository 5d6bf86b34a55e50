/** What the page can ask about a program without running it. */

import { Analysis, decode, type Source } from "../../module/pseudo_wasm.js";
import type * as T from "../engine/types.ts";
import { withSource } from "./source.ts";

export class Analyst {
  decode(bytes: Uint8Array) {
    return decode(bytes);
  }

  detect(program: T.Program) {
    return withText(program, (source) => source.detect());
  }

  tokens(program: T.Program) {
    return JSON.parse(withAnalysis(program, (it) => it.tokens())) as T.Token[];
  }

  analyse(program: T.Program): T.Findings & { tokens: T.Token[] } {
    return withAnalysis(program, (analysis) => ({
      tokens: JSON.parse(analysis.tokens()) as T.Token[],
      problems: JSON.parse(analysis.problems()) as T.Problem[],
      givens: JSON.parse(analysis.givens()) as T.Findings["givens"],
      advice: JSON.parse(withText(program, (source) => source.advice())) as T.Findings["advice"],
    }));
  }

  inputTargets(program: T.Program, line: number) {
    return JSON.parse(withAnalysis(program, (it) => it.inputTargets(line))) as T.InputTarget[];
  }

  format(program: T.Program) {
    return JSON.parse(withText(program, (source) => source.formatted())) as { text: string } | { line: number | null };
  }

  hover(program: T.Program, line: number, column: number) {
    return JSON.parse(withAnalysis(program, (it) => it.hover(line, column))) as T.Hover | null;
  }

  complete(program: T.Program, line: number, column: number) {
    return JSON.parse(withAnalysis(program, (it) => it.completions(line, column))) as T.Completions;
  }
}

/** Without the call, which would replace the main program and so hide its problems. */
function withText<R>(program: T.Program, use: (source: Source) => R): R {
  return withSource({ ...program, call: undefined }, use);
}

function withAnalysis<R>(program: T.Program, use: (analysis: Analysis) => R): R {
  const analysis = withText(program, (source) => new Analysis(source));
  const result = use(analysis);
  analysis.free();
  return result;
}
