/** Input that is written before a run, and kept with its program. */

import type { Program } from "../engine/types.ts";

/** The lines that answer a run's first requests. After them, the console asks. */
export function preparedLines({ input = "" }: Program): string[] {
  return input === "" ? [] : input.replace(/\r?\n$/, "").split(/\r?\n/);
}
