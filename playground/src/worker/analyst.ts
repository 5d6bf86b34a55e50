/** What the page can ask about a program without running it. */

import { Analysis, decode } from "../../module/pseudo_wasm.js";
import type * as T from "../engine/types.ts";
import { withSource } from "./source.ts";

export class Analyst {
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
}

function withAnalysis<R>(program: T.Program, use: (analysis: Analysis) => R): R {
  const analysis = withSource(program, (source) => new Analysis(source));
  const result = use(analysis);
  analysis.free();
  return result;
}
