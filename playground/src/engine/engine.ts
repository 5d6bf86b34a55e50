/** The page's handle on one worker, whose entry calls `serve`. Calls made before its module has arrived wait for it. */

import type { Reply, Request } from "./serve.ts";

type Method = (...args: never[]) => unknown;

export class Engine<Services extends Record<keyof Services, Method>, News = never> {
  /** Hears what the worker says while a call is still under way. */
  onNews: (news: News) => void = () => undefined;
  private worker: Promise<Worker> | undefined;
  private lastId = 0;
  private readonly waiting = new Map<number, { resolve(result: unknown): void; reject(error: Error): void }>();

  /** `Entry` is an `import Entry from "….ts?worker&inline"`. */
  constructor(
    private readonly Entry: new () => Worker,
    private readonly module: () => Promise<WebAssembly.Module>,
  ) {}

  call<M extends keyof Services & string>(
    method: M,
    ...args: Parameters<Services[M]>
  ): Promise<Awaited<ReturnType<Services[M]>>> {
    const id = ++this.lastId;
    (this.worker ??= this.startWorker())
      .then((worker) => worker.postMessage({ id, method, args } satisfies Request))
      .catch((error: unknown) => this.waiting.has(id) && this.reset(String(error)));
    return new Promise((resolve, reject) => this.waiting.set(id, { resolve, reject }));
  }

  /** Ends the worker, whatever it is doing. The next call starts another. */
  reset(reason: string): void {
    const end = (worker: Worker) => {
      worker.onmessage = null;
      worker.terminate();
    };
    this.worker?.then(end, () => undefined);
    this.worker = undefined;
    for (const call of this.waiting.values()) call.reject(new Error(reason));
    this.waiting.clear();
  }

  private async startWorker(): Promise<Worker> {
    const module = await this.module();
    const worker = new this.Entry();
    worker.postMessage({ module } satisfies Request);
    worker.onerror = (event) => this.reset(event.message);
    worker.onmessage = ({ data }: MessageEvent<Reply<News>>) => {
      if ("news" in data) return this.onNews(data.news);
      // After a trap, nothing in the module's memory can be trusted.
      if ("error" in data) return this.reset(data.error);
      this.waiting.get(data.id)?.resolve(data.result);
      this.waiting.delete(data.id);
    };
    return worker;
  }
}
