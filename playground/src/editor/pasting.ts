/** Text from a word processor or a PDF, in characters that an editor can show. */

import { EditorView } from "@codemirror/view";

/** Symbol and Wingdings keep their signs at private code points, which other fonts draw as empty boxes. */
const SIGNS: Record<string, string> = { "\uf0ac": "←", "\uf0df": "←", "\uf0b9": "≠", "\uf0a3": "≤", "\uf0b3": "≥" };

export function legible(text: string): string {
  return text.replace(/[\v\f\u2028\u2029]/g, "\n").replace(/[\uf000-\uf0ff]/g, (sign) => SIGNS[sign] ?? sign);
}

export const legiblePasting = EditorView.clipboardInputFilter.of(legible);
