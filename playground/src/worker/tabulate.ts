/** Plays a recording again to fill its trace table. */

import type { Advance, Recording, Table, Tabulation } from "../run/types.ts";
import { Replay } from "./replay.ts";
import { errorsOf, withSource } from "./source.ts";

const MOST_ROWS = 500;
const MOST_MS = 3000;

export function tabulate(recording: Recording, watched: string[], lastStep: number): Tabulation {
  const deadline = performance.now() + MOST_MS;
  const isLate = () => performance.now() > deadline;
  const world = new Replay(recording, isLate);
  const execution = withSource(recording.program, (it) => it.tabulate(world, watched, MOST_ROWS));
  if (!execution) return { errors: errorsOf(recording.program) };

  const play = () => {
    for (let step = 0; step < lastStep; step++) {
      const { stop } = JSON.parse(execution.advance()) as Advance;
      if (execution.tableIsFull()) return "full";
      if (isLate()) return "slow";
      if (stop.kind !== "statement") return stop.kind;
    }
    return "paused";
  };
  const end = play();
  const table = JSON.parse(execution.table() ?? "") as Table;
  execution.free();
  return { table, end };
}
