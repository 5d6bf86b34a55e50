/** A worker's entry: takes the module, then answers requests. */

import instantiate from "../../module/pseudo_wasm.js";
import type { Reply, Request } from "../engine/types.ts";
import { Services } from "./services.ts";

const send = (reply: Reply) => postMessage(reply);
const services = new Services((news) => send({ news }));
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
