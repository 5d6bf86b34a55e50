/** The page's handle on one worker. */

import moduleUrl from "../../module/pseudo_wasm_bg.wasm?url";
import type { Services } from "../worker/services.ts";
import ModuleWorker from "../worker/worker.ts?worker&inline";
import type { News, Reply, Request } from "./types.ts";

/** Not streamed, because some static hosts give the module the wrong media type. */
export async function loadModule(): Promise<WebAssembly.Module> {
  const response = await fetch(moduleUrl);
  if (!response.ok) throw new Error(`the server answered ${response.status}`);
  return WebAssembly.compile(await response.arrayBuffer());
}

export class Engine {
  onNews: (news: News) => void = () => undefined;
  private worker: Worker | undefined;
  private lastId = 0;
  private readonly waiting = new Map<number, { resolve(result: unknown): void; reject(error: Error): void }>();

  constructor(private readonly module: WebAssembly.Module) {}

  call<M extends keyof Services>(
    method: M,
    ...args: Parameters<Services[M]>
  ): Promise<Awaited<ReturnType<Services[M]>>> {
    const id = ++this.lastId;
    this.worker ??= this.startWorker();
    this.worker.postMessage({ id, method, args } satisfies Request);
    return new Promise((resolve, reject) => this.waiting.set(id, { resolve, reject }));
  }

  /** Ends the worker, whatever it is doing. The next call starts another. */
  reset(reason: string): void {
    if (this.worker) this.worker.onmessage = null;
    this.worker?.terminate();
    this.worker = undefined;
    for (const call of this.waiting.values()) call.reject(new Error(reason));
    this.waiting.clear();
  }

  private startWorker(): Worker {
    const worker = new ModuleWorker();
    worker.postMessage({ module: this.module } satisfies Request);
    worker.onerror = (event) => this.reset(event.message);
    worker.onmessage = ({ data }: MessageEvent<Reply>) => {
      if ("news" in data) return this.onNews(data.news);
      // After a trap, nothing in the module's memory can be trusted.
      if ("error" in data) return this.reset(data.error);
      this.waiting.get(data.id)?.resolve(data.result);
      this.waiting.delete(data.id);
    };
    return worker;
  }
}
