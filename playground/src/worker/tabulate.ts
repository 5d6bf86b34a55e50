/** Plays a recording again to fill its trace table. */

import * as module from "../../module/pseudo_wasm.js";
import type { Recording } from "../run/types.ts";
import type { Request, Sheet, Tabulation } from "../trace/types.ts";
import { Replay } from "./replay.ts";
import { errorsOf, withSource } from "./source.ts";

const MOST_MS = 3000;

/** The headings of the latest whole run that was asked about. */
let whole = { key: "", header: [] as string[] };

/** A paused run's exam table has the whole run's columns if it can, so that they do not move as it grows. */
export function tabulate(recording: Recording, request: Request): Tabulation {
  if (
    request.lastEvent !== undefined &&
    request.watch.trim() === "" &&
    ["exam", "iterations"].includes(request.layout)
  ) {
    const key = JSON.stringify([recording, request.layout]);
    if (whole.key !== key)
      whole = { key, header: sheetOf(play(recording, { ...request, lastEvent: undefined }))?.header ?? [] };
    const steady = play(recording, { ...request, watch: whole.header.slice(0, -1).join() });
    if (sheetOf(steady)?.header.join() === whole.header.join()) return { ...steady, watched: [] };
  }
  return play(recording, request);
}

function sheetOf(tabulation: Tabulation): Sheet | undefined {
  return "sheet" in tabulation && typeof tabulation.sheet === "object" ? tabulation.sheet : undefined;
}

function play(recording: Recording, { layout, watch, input, lastEvent }: Request): Tabulation {
  const deadline = performance.now() + MOST_MS;
  const heard = input === undefined ? recording : { ...recording, inputs: [] };
  const world = new Replay(heard, () => performance.now() > deadline);
  const json = withSource(recording.program, (source) =>
    module.tabulate(source, world, layout, watch, input ?? "", lastEvent),
  );
  return json === undefined ? { errors: errorsOf(recording.program) } : (JSON.parse(json) as Tabulation);
}
