/** Serves the built site on the loopback, from a sub-path and with no special headers. */

import { once } from "node:events";
import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { extname, join } from "node:path";
import { fileURLToPath } from "node:url";

export const DIST = fileURLToPath(new URL("../dist", import.meta.url));
const BASE = "/class/pseudo/";
const TYPES: Record<string, string> = {
  ".html": "text/html",
  ".js": "text/javascript",
  ".css": "text/css",
  ".svg": "image/svg+xml",
};

export class Site {
  url = "";
  /** The paths that have been asked for. */
  readonly requests: string[] = [];
  /** May hold a file back or change it. If it throws, the connection is dropped. */
  intercept: (path: string, bytes: Buffer) => Buffer | Promise<Buffer> = (_, bytes) => bytes;

  private readonly server = createServer(({ url = "" }, response) => {
    if (!url.startsWith(BASE)) return void response.writeHead(404).end();
    const path = url.slice(BASE.length).replace(/\?.*/, "") || "index.html";
    const headers = { "Content-Type": TYPES[extname(path)] ?? "application/octet-stream" };
    this.requests.push(path);
    readFile(join(DIST, path))
      .then(
        async (bytes) => {
          const sent = await this.intercept(path, bytes);
          response.writeHead(200, headers).end(sent);
        },
        () => void response.writeHead(404).end(),
      )
      .catch(() => response.destroy());
  });

  async start(): Promise<this> {
    await once(this.server.listen(0, "127.0.0.1"), "listening");
    this.url = `http://127.0.0.1:${(this.server.address() as AddressInfo).port}${BASE}`;
    return this;
  }

  /** For the browser, this is going offline. */
  stop(): void {
    this.server.close();
    this.server.closeAllConnections();
  }
}
