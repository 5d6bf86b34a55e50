/** The fragment of the page's address, which says what is shown. */

import { signal } from "@preact/signals";

export const fragment = signal(location.hash);

addEventListener("hashchange", () => (fragment.value = location.hash));

/** Changes the address without following it. Going to another view is a step in the browser's history. */
export function setFragment(wanted: string, how: "push" | "replace" = "replace"): void {
  if (wanted === location.hash) return;
  history[`${how}State`](null, "", location.href.replace(/#.*/s, "") + wanted);
  fragment.value = wanted;
}
