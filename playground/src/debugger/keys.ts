/** The keys that move a debugged run. Each has one that needs no function key, which a Chromebook lacks. */

import type { Shortcut } from "../frame/keys.ts";
import { runner } from "../run/runner.ts";
import { playback } from "./playback.ts";

function shortcut(title: string, run: () => void, ...keys: string[]): Shortcut {
  return { title, keys, isActive: () => runner.isDebugging.value, run };
}

export const DEBUGGER_KEYS = [
  shortcut("Step", () => playback.moveByHand("into"), "Alt+S", "F7"),
  shortcut("Step back", () => playback.moveByHand("back"), "Alt+B", "Shift+F7"),
  shortcut("Step over", () => playback.moveByHand("over"), "Alt+O", "F10"),
  shortcut("Step out", () => playback.moveByHand("out"), "Alt+U", "Shift+F10"),
  shortcut("Continue", () => playback.moveByHand("continue"), "Alt+C"),
  shortcut("Play or pause", () => playback.toggle(), "Alt+P"),
];
