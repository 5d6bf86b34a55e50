/** The visitor's settings, kept in the browser. It does no harm to lose them. */

import { effect, signal } from "@preact/signals";
import { setting } from "../platform/storage.ts";

export const THEMES = ["system", "light", "dark"] as const;
export const TEXT_SIZES = [12, 14, 16, 18, 21, 24, 28];

export interface Settings {
  theme: (typeof THEMES)[number];
  textSize: number;
  /** For each split that has been moved, the percentage that its first pane takes. */
  splits: Record<string, number>;
  syllabus: string;
  isStrict: boolean;
}

const VERSION = 1;
const stored = setting("localStorage", "pseudo:settings");
/** Where the first release kept the theme. */
const storedTheme = setting("localStorage", "pseudo:theme");

function read(): Settings {
  let found: Record<string, unknown> = { theme: storedTheme.get() };
  try {
    const parsed = JSON.parse(stored.get() ?? "") as Record<string, unknown>;
    if (parsed.version === VERSION) found = parsed;
  } catch {
    // The defaults will do.
  }
  const splits = Object.entries(found.splits ?? {}).filter(([, share]) => typeof share === "number");
  return {
    theme: THEMES.find((it) => it === found.theme) ?? "system",
    textSize: TEXT_SIZES.find((it) => it === found.textSize) ?? 14,
    splits: Object.fromEntries(splits),
    syllabus: typeof found.syllabus === "string" ? found.syllabus : "",
    isStrict: found.isStrict === true,
  };
}

export const settings = signal(read());

export function changeSettings(changes: Partial<Settings>): void {
  settings.value = { ...settings.value, ...changes };
  stored.set(JSON.stringify({ version: VERSION, ...settings.value }));
}

effect(() => {
  const { dataset, style } = document.documentElement;
  dataset.theme = settings.value.theme;
  style.setProperty("--text-size", `${settings.value.textSize}px`);
});
