/** Files that are dropped anywhere on the page. */

import { useLayoutEffect, useRef } from "preact/hooks";

type Taker = (dropped: DataTransfer) => unknown;

/** The latest to be added takes a drop. */
const takers: { current: Taker }[] = [];

/** While its component is shown, this takes dropped files in place of any that was shown before it. */
export function useDrop(take: Taker): void {
  const taker = useRef(take);
  taker.current = take;
  // Added while rendering, since a child's effects come before its parent's.
  if (!takers.includes(taker)) takers.push(taker);
  useLayoutEffect(() => () => void takers.splice(takers.indexOf(taker), 1), []);
}

/** Left alone, the browser would leave the page to show the file, or the editor would insert it. */
function intercept(event: DragEvent): void {
  if (!event.dataTransfer?.types.includes("Files")) return;
  event.preventDefault();
  event.stopPropagation();
  if (event.type === "drop") takers.at(-1)?.current(event.dataTransfer);
}

addEventListener("dragover", intercept, { capture: true });
addEventListener("drop", intercept, { capture: true });
