/** The keys that work anywhere in the workbench. Help lists them from here. */

import { DEBUGGER_KEYS } from "../debugger/keys.ts";
import { format } from "../editor/format.ts";
import { saveProgram, showSavedPrograms } from "../programs/bar.tsx";
import { runner } from "../run/runner.ts";

export interface Shortcut {
  title: string;
  /** As `Ctrl+Alt+Shift+Key`, where the key is an event's `key`, or a capital letter. Ctrl is also a Mac's Cmd. */
  keys: string[];
  isActive?: () => boolean;
  run: () => unknown;
}

export const SHORTCUTS: Shortcut[] = [
  { title: "Run", keys: ["Ctrl+Enter"], run: () => runner.start() },
  { title: "Debug", keys: ["Ctrl+Shift+Enter"], run: () => runner.start({ isDebugged: true }) },
  { title: "Stop", keys: ["Ctrl+."], run: () => runner.stop() },
  { title: "Format", keys: ["Alt+Shift+F"], run: format },
  { title: "Open", keys: ["Ctrl+O"], run: showSavedPrograms },
  { title: "Save", keys: ["Ctrl+S"], run: saveProgram },
  ...DEBUGGER_KEYS,
];

export function handleKey(event: KeyboardEvent): void {
  if (event.defaultPrevented || document.querySelector("dialog[open], #workbench[hidden]")) return;
  // With Alt, a Mac's letters type other characters.
  const letter = event.altKey ? /^Key(.)$/.exec(event.code)?.[1] : /^[a-z]$/.exec(event.key)?.[0].toUpperCase();
  const modifiers = [(event.ctrlKey || event.metaKey) && "Ctrl", event.altKey && "Alt", event.shiftKey && "Shift"];
  const pressed = [...modifiers, letter ?? event.key].filter(Boolean).join("+");
  const shortcut = SHORTCUTS.find(({ keys, isActive }) => keys.includes(pressed) && (isActive?.() ?? true));
  if (!shortcut) return;
  event.preventDefault();
  shortcut.run();
}
