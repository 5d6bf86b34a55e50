/** Hands a program to the main module. */

import { errors, Source } from "../../module/pseudo_wasm.js";
import { withSourceOf } from "../engine/source.ts";
import type { Diagnostic, Program } from "../engine/types.ts";

export function withSource<T>(program: Program, use: (source: Source) => T): T {
  return withSourceOf(Source, program, use);
}

export function errorsOf(program: Program): Diagnostic[] {
  return JSON.parse(withSource(program, errors)) as Diagnostic[];
}
