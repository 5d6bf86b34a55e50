/** What the page can ask about a program without running it. */

import * as module from "../../module/pseudo_wasm.js";
import type * as T from "../engine/types.ts";
import { withSource } from "./source.ts";

export class Analyst {
  decode(bytes: Uint8Array) {
    return module.decode(bytes);
  }

  detect(text: string) {
    return module.detect(text);
  }

  tokens(program: T.Program) {
    return ask(program, module.tokens) as T.Token[];
  }

  analyse(program: T.Program) {
    return ask(program, module.analyse) as T.Findings & { tokens: T.Token[] };
  }

  inputTargets(program: T.Program, line: number) {
    return ask(program, (source) => module.inputTargets(source, line)) as T.InputTarget[];
  }

  format(program: T.Program) {
    return ask(program, module.formatted) as { text: string } | { line: number | null };
  }

  hover(program: T.Program, line: number, column: number) {
    return ask(program, (source) => module.hover(source, line, column)) as T.Hover | null;
  }

  complete(program: T.Program, line: number, column: number) {
    return ask(program, (source) => module.completions(source, line, column)) as T.Completions;
  }
}

/** Leaves out the call, which would replace the main program and so hide its problems. */
function ask(program: T.Program, question: (source: module.Source) => string): unknown {
  return JSON.parse(withSource({ ...program, call: undefined }, question));
}
