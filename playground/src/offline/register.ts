/** Installs the service worker that keeps the site for use offline, and offers each new version. */

import { moduleState } from "../engine/engines.ts";
import { notify } from "../ui/notice.tsx";
import type { Message } from "./protocol.ts";

/** It waits for the module, so as not to compete with it on a slow network. */
export function keepForOffline(): void {
  if (import.meta.env.MODE !== "production" || !("serviceWorker" in navigator)) return;
  let isRegistered = false;
  moduleState.subscribe((state) => {
    if (state !== "ready" || isRegistered) return;
    isRegistered = true;
    // Where it is forbidden, the site still works online.
    register().catch(() => undefined);
  });
}

async function register(): Promise<void> {
  const { serviceWorker } = navigator;
  const registration = await serviceWorker.register("service-worker.js", { updateViaCache: "none" });
  const offer = () => {
    if (!registration.waiting || !registration.active) return;
    notify("A new version of the playground is ready.", { title: "Update", run: () => update(registration) });
  };
  const watch = () => registration.installing?.addEventListener("statechange", offer);
  registration.addEventListener("updatefound", watch);
  watch();
  offer();
  registration.active?.postMessage({ tidyFor: import.meta.url } satisfies Message);
}

/** Only this tab reloads. The others go on with the version that they have. */
function update({ waiting }: ServiceWorkerRegistration): void {
  if (!waiting) return location.reload();
  waiting.addEventListener("statechange", () => waiting.state === "activated" && location.reload());
  waiting.postMessage("take over" satisfies Message);
}
