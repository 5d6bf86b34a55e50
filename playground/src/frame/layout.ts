/** How the workbench is arranged: what the screen has room for, and which panel and pane the visitor wants. */

import { signal } from "@preact/signals";
import { media } from "../platform/media.ts";

/** The panels go under the editor, not beside it. */
export const isStacked = media("(width < 600px), (width < 900px) and (aspect-ratio < 0.85)");
/** A question has a column of its own, not a tab. */
export const hasThirdColumn = media("(width >= 1100px)");
/** While debugging, the console has a pane of its own under the editor, not a tab. */
export const hasSecondRow = media("(height >= 440px)");

export const selectedPanel = signal("console");
export const maximisedPane = signal<string>();

/** The panels that have a pane to themselves at present. */
export const dockedPanels = new Set<string>();

/** Brings a panel into view, wherever it is. */
export function showPanel(id: string): void {
  const pane = dockedPanels.has(id) ? id : "side";
  if (pane === "side") selectedPanel.value = id;
  if (maximisedPane.peek() !== pane) maximisedPane.value = undefined;
}
