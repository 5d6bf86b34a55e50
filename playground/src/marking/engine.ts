/** The workers of the marking module, which is fetched when one of them is first asked for something. */

import moduleUrl from "../../module/pseudo_marking_wasm_bg.wasm?url";
import { Engine } from "../engine/engine.ts";
import { loadModule, once } from "../platform/modules.ts";
import { asSentence } from "../ui/wording.ts";
import type { Services } from "./services.ts";
import type { Outcome, Refusal } from "./types.ts";
import Entry from "./worker.ts?worker&inline";

const module = once(() => loadModule(moduleUrl));

export type Marker = Engine<Services>;

export function newMarker(): Marker {
  return new Engine(Entry, module);
}

/** For reading files, and translating. It runs no program, so nothing keeps it waiting. */
export const reader = newMarker();

export class Refused extends Error {
  constructor(readonly refusal: Refusal) {
    super(refusal.reason);
  }
}

/** Throws {@link Refused}. */
export async function accepted<T>(outcome: Promise<Outcome<T>>): Promise<T> {
  const { value, refusal } = await outcome;
  if (refusal) throw new Refused(refusal);
  return value;
}

/** What went wrong, as a sentence. */
export function reasonOf(error: unknown): string {
  if (error instanceof Refused) return asSentence(error.message);
  return `Something went wrong (${error instanceof Error ? error.message : String(error)}). If you are offline, connect and try again.`;
}
