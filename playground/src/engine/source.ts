/** Hands a program to either module. */

import type { Source } from "../../module/pseudo_wasm.js";
import { CALL_FILE, GIVEN_FILE, MAIN_FILE, type Program } from "./types.ts";

const MEMORY_BYTES = 128 << 20;
const OUTPUT_BYTES = 16 << 20;

type Shared = Pick<Source, "limit" | "holdTo" | "addGiven" | "addCall" | "addFile" | "free">;

export function withSourceOf<S extends Shared, T>(
  ModuleSource: new (dialect: string, name: string, text: string) => S,
  program: Program,
  use: (source: S) => T,
): T {
  const source = new ModuleSource(program.dialect, MAIN_FILE, program.text);
  source.limit(MEMORY_BYTES, OUTPUT_BYTES);
  source.holdTo(program.syllabus ?? "", program.isStrict ?? false);
  if (program.given) source.addGiven(GIVEN_FILE, program.given);
  if (program.call?.trim()) source.addCall(CALL_FILE, program.call);
  for (const [name, bytes] of program.files) source.addFile(name, bytes);
  const result = use(source);
  source.free();
  return result;
}
