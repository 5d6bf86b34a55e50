/** Plays a recording again to fill its trace table. */

import type { Recording, Tabulation } from "../run/types.ts";
import { Replay } from "./replay.ts";
import { errorsOf, withSource } from "./source.ts";

const MOST_MS = 3000;

export function tabulate(recording: Recording, watched: string[], lastEvent = 2 ** 32 - 1): Tabulation {
  const deadline = performance.now() + MOST_MS;
  const world = new Replay(recording, () => performance.now() > deadline);
  const json = withSource(recording.program, (source) => source.tabulate(world, watched, lastEvent));
  return json === undefined ? { errors: errorsOf(recording.program) } : (JSON.parse(json) as Tabulation);
}
