/** Plays a recording again to fill its trace table. */

import type { Recording } from "../run/types.ts";
import type { Request, Tabulation } from "../trace/types.ts";
import { Replay } from "./replay.ts";
import { errorsOf, withSource } from "./source.ts";

const MOST_MS = 3000;

export function tabulate(recording: Recording, { layout, watch, input, lastEvent }: Request): Tabulation {
  const deadline = performance.now() + MOST_MS;
  const world = new Replay(
    input === undefined ? recording : { ...recording, inputs: [] },
    () => performance.now() > deadline,
  );
  const json = withSource(recording.program, (source) => source.tabulate(world, layout, watch, input ?? "", lastEvent));
  return json === undefined ? { errors: errorsOf(recording.program) } : (JSON.parse(json) as Tabulation);
}
