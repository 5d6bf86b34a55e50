/** Share links: `#v1=`, then the program's JSON, deflated, in URL-safe Base64. */

import type { Program } from "../engine/types.ts";
import { decode, encode, fromBase64, toBase64, Unreadable, VERSION } from "./format.ts";

const MOST_BYTES = 1 << 20;

export function isLink(fragment: string): boolean {
  return /^#v\d+=/.test(fragment);
}

/** Throws {@link Unreadable} if the link would be too large to open. */
export async function toFragment(program: Program): Promise<string> {
  return `#v${VERSION}=${await pack(encode(program))}`;
}

/** Throws {@link Unreadable}. */
export async function fromFragment(fragment: string): Promise<Program> {
  const json = await unpack(fragment, VERSION);
  return { ...decode(json).program, origin: digest(json) };
}

/** A text, as it goes in a link. Throws {@link Unreadable} if it is too large. */
export async function pack(text: string): Promise<string> {
  const whole = new Blob([text]);
  if (whole.size > MOST_BYTES) throw new Unreadable("large");
  const packed = await new Response(whole.stream().pipeThrough(new CompressionStream("deflate"))).arrayBuffer();
  return toBase64(new Uint8Array(packed)).replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
}

/** The text in a link of any kind, such as `#v1=…`, if it is of the version wanted. Throws {@link Unreadable}. */
export async function unpack(fragment: string, wanted: number): Promise<string> {
  const [, version, payload = ""] = /^#[a-z](\d+)=(.*)$/s.exec(fragment) ?? [];
  if (Number(version) !== wanted) throw new Unreadable(Number(version) > wanted ? "newer" : "damaged");
  try {
    return await inflate(fromBase64(payload.replaceAll("-", "+").replaceAll("_", "/")));
  } catch (error) {
    throw error instanceof Unreadable ? error : new Unreadable("damaged");
  }
}

/** The 64-bit FNV-1a hash of a text's UTF-8. `crypto.subtle` is missing where a page is served without TLS. */
export function digest(text: string): string {
  const step = (hash: bigint, byte: number) => BigInt.asUintN(64, (hash ^ BigInt(byte)) * 0x100000001b3n);
  return new TextEncoder().encode(text).reduce(step, 0xcbf29ce484222325n).toString(16);
}

/** A browser inflates each piece whole before any of it can be counted, so the pieces are small. */
async function inflate(packed: Uint8Array<ArrayBuffer>): Promise<string> {
  const PIECE = 1024;
  let [at, size] = [0, 0];
  const pieces = new ReadableStream<BufferSource>({
    pull: (stream) => (at < packed.length ? stream.enqueue(packed.slice(at, (at += PIECE))) : stream.close()),
  });
  const reader = pieces.pipeThrough(new DecompressionStream("deflate")).getReader();
  const parts: BlobPart[] = [];
  for (let part = await reader.read(); !part.done; part = await reader.read()) {
    size += part.value.length;
    if (size > MOST_BYTES) {
      await reader.cancel();
      throw new Unreadable("large");
    }
    parts.push(part.value);
  }
  return new Blob(parts).text();
}
