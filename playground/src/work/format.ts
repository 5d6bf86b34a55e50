/** A program as JSON: the form that saved work and share links both hold. */

import { isDialect } from "../engine/dialects.ts";
import type { Files, Program } from "../engine/types.ts";

export const VERSION = 1;
/** The bytes of a program's files that are saved or shared with it. */
const MOST_FILE_BYTES = 512 << 10;
const MOST_FILES = 100;

export class Unreadable extends Error {
  constructor(readonly reason: "damaged" | "newer" | "large") {
    super(reason);
  }
}

/** The files that there is room to keep: the smallest first. */
export function keptFiles(files: Files): Files {
  let room = MOST_FILE_BYTES;
  const bySize = [...files].sort(([, a], [, b]) => a.length - b.length).slice(0, MOST_FILES);
  return new Map(bySize.filter(([, bytes]) => (room -= bytes.length) >= 0));
}

/** With no `savedAt`, it is for a link. */
export function encode({ name, dialect, text, files, input, given, call, origin }: Program, savedAt?: number): string {
  const kept = [...keptFiles(files)].map(([name, bytes]) => ({ name, base64: toBase64(bytes) }));
  return JSON.stringify({
    version: VERSION,
    name,
    dialect,
    text,
    files: kept,
    input: input || undefined,
    given,
    call,
    ...(savedAt && { origin, savedAt }),
  });
}

/** Throws {@link Unreadable}. A dialect that is unknown means a newer playground. */
export function decode(json: string): { program: Program; savedAt: number } {
  try {
    const { version, name, dialect, text, files, input, given, call, origin, savedAt } = JSON.parse(json) as Record<
      string,
      unknown
    >;
    if (typeof version === "number" && version > VERSION) throw new Unreadable("newer");
    if (version !== VERSION) throw new Unreadable("damaged");
    if (!isDialect(string(dialect))) throw new Unreadable("newer");
    const entries = (files as Record<string, unknown>[]).map(
      (file) => [string(file.name), fromBase64(string(file.base64))] as const,
    );
    const program = {
      name: string(name),
      dialect: string(dialect),
      text: string(text),
      files: new Map(entries),
      input: optional(input),
      given: optional(given),
      call: optional(call),
      origin: optional(origin),
    };
    return { program, savedAt: typeof savedAt === "number" ? savedAt : 0 };
  } catch (error) {
    throw error instanceof Unreadable ? error : new Unreadable("damaged");
  }
}

function optional(value: unknown): string | undefined {
  return value === undefined ? undefined : string(value);
}

function string(value: unknown): string {
  if (typeof value !== "string") throw new Unreadable("damaged");
  return value;
}

export function toBase64(bytes: Uint8Array): string {
  let binary = "";
  for (let at = 0; at < bytes.length; at += 8192) binary += String.fromCharCode(...bytes.subarray(at, at + 8192));
  return btoa(binary);
}

export function fromBase64(text: string): Uint8Array<ArrayBuffer> {
  return Uint8Array.from(atob(text), (character) => character.charCodeAt(0));
}
