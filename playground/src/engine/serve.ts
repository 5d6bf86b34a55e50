/** A worker's half of an `Engine`: takes the module, then answers requests with the methods of an object. */

export type Request = { module: WebAssembly.Module } | { id: number; method: string; args: unknown[] };
export type Reply<News> = { id: number; result: unknown } | { id: number; error: string } | { news: News };

export function serve<News>(
  instantiate: (options: { module_or_path: WebAssembly.Module }) => Promise<unknown>,
  makeServices: (tell: (news: News) => void) => object,
): void {
  const send = (reply: Reply<News>) => postMessage(reply);
  const services = makeServices((news) => send({ news }));
  let ready: Promise<unknown> | undefined;

  onmessage = async ({ data }: MessageEvent<Request>) => {
    if ("module" in data) {
      ready = instantiate({ module_or_path: data.module });
      return;
    }
    try {
      await ready;
      const method = Reflect.get(services, data.method) as (...args: unknown[]) => unknown;
      send({ id: data.id, result: await method.apply(services, data.args) });
    } catch (error) {
      send({ id: data.id, error: String(error) });
    }
  };
}
