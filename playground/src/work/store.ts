/** Saved programs, each under a key of its own in the browser's local storage. */

import type { Program } from "../engine/types.ts";
import { keysWith, newId } from "../platform/storage.ts";
import { decode, encode } from "./format.ts";

const PREFIX = "pseudo:program:";

/** A key, and what this tab last knew it to hold. */
export interface Slot {
  key: string;
  json: string;
}

export interface Saved {
  slot: Slot;
  program: Program;
  savedAt: number;
}

/** The programs that can be read, latest first, and the slots that cannot. */
export function listSaved(): { readable: Saved[]; unreadable: Slot[] } {
  const readable: Saved[] = [];
  const unreadable: Slot[] = [];
  for (const key of keysWith(PREFIX)) {
    const slot = { key, json: localStorage.getItem(key) ?? "" };
    try {
      readable.push({ slot, ...decode(slot.json) });
    } catch {
      unreadable.push(slot);
    }
  }
  return { readable: readable.sort((a, b) => b.savedAt - a.savedAt), unreadable };
}

/** Whether someone else has written to a slot. Throws if storage is forbidden. */
export function isOvertaken({ key, json }: Slot): boolean {
  return (localStorage.getItem(key) ?? json) !== json;
}

/** Writes to a slot, or to a new one. Throws if storage is full or forbidden. */
export function save(program: Program, slot: Slot | undefined): Slot {
  const key = slot?.key ?? PREFIX + newId();
  const json = encode(program, Date.now());
  localStorage.setItem(key, json);
  return { key, json };
}

export function remove(slot: Slot): void {
  localStorage.removeItem(slot.key);
}
