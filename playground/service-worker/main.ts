/**
 * Keeps each version of the site whole, in a cache of its own. A file's name holds its hash, and the page that names
 * the files is part of this script, so two versions cannot be mixed. It never touches saved work.
 */

import type { Message, Release } from "../src/offline/protocol.ts";

/** The build puts this in. */
declare const RELEASE: Release;
declare const self: ServiceWorkerGlobalScope;

const { scope } = self.registration;
/** Several copies of the site may share a host. */
const PREFIX = `pseudo ${scope} `;
const CACHE = PREFIX + RELEASE.id;
const FILES = RELEASE.files.map((file) => new URL(file, scope).href);

/** If any file is missing, this version is not installed. */
async function install(): Promise<void> {
  const cache = await caches.open(CACHE);
  for (const url of FILES) {
    const response = (await caches.match(url)) ?? (await fetch(url));
    // A school's sign-in page, or a host's page for a missing file, may come as a success.
    const isPage = response.headers.get("Content-Type")?.includes("text/html");
    if (!response.ok || isPage) throw new Error(`${url} is missing`);
    await cache.put(url, response);
  }
}

/** Old versions go once no tab can be using one. */
async function tidy(script: string): Promise<void> {
  const tabs = await self.clients.matchAll({ type: "window", includeUncontrolled: true });
  const { installing, waiting } = self.registration;
  if (installing || waiting || !FILES.includes(script) || tabs.filter(({ url }) => url.startsWith(scope)).length > 1)
    return;
  for (const name of await caches.keys()) if (name.startsWith(PREFIX) && name !== CACHE) await caches.delete(name);
}

self.addEventListener("install", (event) => event.waitUntil(install()));
self.addEventListener("activate", (event) => event.waitUntil(self.clients.claim()));

self.addEventListener("message", (event) => {
  const message = event.data as Message;
  event.waitUntil(message === "take over" ? self.skipWaiting() : tidy(message.tidyFor));
});

self.addEventListener("fetch", (event) => {
  const { request } = event;
  const address = request.url.replace(/[?#].*/s, "");
  if (request.mode === "navigate" && [scope, `${scope}index.html`].includes(address)) {
    event.respondWith(new Response(RELEASE.page, { headers: { "Content-Type": "text/html; charset=utf-8" } }));
  } else if (request.method === "GET" && address.startsWith(`${scope}assets/`)) {
    event.respondWith(caches.match(address, { ignoreVary: true }).then((kept) => kept ?? fetch(request)));
  }
});
