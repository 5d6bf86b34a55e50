/** Small turns of phrase that several parts of the page use. */

import { MAIN_FILE, type Place } from "../engine/types.ts";

export function count(number: number, noun: string): string {
  return `${number} ${noun}${number === 1 ? "" : "s"}`;
}

export function capitalised(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1);
}

export function asSentence(clause: string): string {
  return capitalised(clause) + (/[.?]$/.test(clause) ? "" : ".");
}

/** Such as "line 3 of tools.arrow". The file `own` is not named. */
export function lineOf({ file, line }: Place, own = MAIN_FILE): string {
  return file === own ? `line ${line}` : `line ${line} of ${file}`;
}
