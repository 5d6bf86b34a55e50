/** The workers of the main module. Analysis, the run and the trace table each have one, so none waits for another. */

import { signal } from "@preact/signals";
import moduleUrl from "../../module/pseudo_wasm_bg.wasm?url";
import { lazyModule } from "../platform/modules.ts";
import type { News } from "../run/types.ts";
import type { Services } from "../worker/services.ts";
import Entry from "../worker/worker.ts?worker&inline";
import { Engine } from "./engine.ts";

const module = lazyModule(moduleUrl);

export const moduleState = signal<"loading" | "ready" | "failed">("loading");

export async function mainModule(): Promise<WebAssembly.Module> {
  try {
    const loaded = await module();
    moduleState.value = "ready";
    return loaded;
  } catch (error) {
    moduleState.value = "failed";
    throw error;
  }
}

export function newEngine(): Engine<Services, News> {
  return new Engine(Entry, mainModule);
}

/** For questions that are answered at once. */
export const analyst = newEngine();
