/** Components that are loaded when they are first shown. */

import { signal } from "@preact/signals";
import type { ComponentType } from "preact";
import { useEffect } from "preact/hooks";
import { Button } from "./button.tsx";

/** For example, `lazy(async () => (await import("./panel.tsx")).Panel)`. */
export function lazy<P extends object>(load: () => Promise<ComponentType<P>>): ComponentType<P> {
  const loaded = signal<ComponentType<P> | "failed">();
  const start = async () => (loaded.value = await load().catch(() => "failed" as const));
  return function Lazy(props: P) {
    useEffect(() => void start(), []);
    const Loaded = loaded.value;
    if (Loaded === undefined) return <p class="hint">Loading…</p>;
    if (Loaded !== "failed") return <Loaded {...props} />;
    return (
      <p class="hint" role="alert">
        This part could not be loaded. Check your connection. <Button onClick={() => location.reload()}>Reload</Button>
      </p>
    );
  };
}
