/** Hands a program to the module. */

import { Source } from "../../module/pseudo_wasm.js";
import { CALL_FILE, type Diagnostic, GIVEN_FILE, MAIN_FILE, type Program } from "../engine/types.ts";

const MEMORY_BYTES = 128 << 20;
const OUTPUT_BYTES = 16 << 20;

export function withSource<T>(program: Program, use: (source: Source) => T): T {
  const source = new Source(program.dialect, MAIN_FILE, program.text);
  source.limit(MEMORY_BYTES, OUTPUT_BYTES);
  source.holdTo(program.syllabus ?? "", program.isStrict ?? false);
  if (program.given) source.addGiven(GIVEN_FILE, program.given);
  if (program.call?.trim()) source.addCall(CALL_FILE, program.call);
  for (const [name, bytes] of program.files) source.addFile(name, bytes);
  const result = use(source);
  source.free();
  return result;
}

export function errorsOf(program: Program): Diagnostic[] {
  return JSON.parse(withSource(program, (source) => source.errors())) as Diagnostic[];
}
