/** The workers of the main module. Analysis, the run and the trace table each have one, so none waits for another. */

import { signal } from "@preact/signals";
import instantiate from "../../module/pseudo_wasm.js";
import moduleUrl from "../../module/pseudo_wasm_bg.wasm?url";
import { loadModule, once } from "../platform/modules.ts";
import type { News } from "../run/types.ts";
import type { Services } from "../worker/services.ts";
import Entry from "../worker/worker.ts?worker&inline";
import { Engine } from "./engine.ts";

export const moduleState = signal<"loading" | "ready" | "failed">("loading");

/** The page has an instance too, for the editor's reflexes. */
const mainModule = once(async () => {
  try {
    const module = await loadModule(moduleUrl);
    await instantiate({ module_or_path: module });
    moduleState.value = "ready";
    return module;
  } catch (error) {
    moduleState.value = "failed";
    throw error;
  }
});

export function newEngine(): Engine<Services, News> {
  return new Engine(Entry, mainModule);
}

/** For questions that are answered at once. */
export const analyst = newEngine();
