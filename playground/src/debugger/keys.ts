/** The keys that move a debugged run. */

import type { Shortcut } from "../frame/keys.ts";
import { runner } from "../run/runner.ts";
import type { Move } from "../run/types.ts";

function shortcut(title: string, move: Move, ...keys: string[]): Shortcut {
  return { title, keys, isActive: () => runner.isDebugging.value, run: () => runner.moveByHand(move) };
}

export const DEBUGGER_KEYS = [
  shortcut("Step", "into", "F7"),
  shortcut("Step back", "back", "Shift+F7"),
  shortcut("Step over", "over", "F10"),
  shortcut("Step out", "out", "Shift+F10"),
];
