/** A question's file, from the visitor's device or a link. A link is `#q1=`, then the file, packed as a program is. */

import { bytesOf } from "../platform/transfer.ts";
import { pack, unpack } from "../work/link.ts";
import { accepted, reader } from "./engine.ts";

const VERSION = 1;
const MOST_MIB = 4;

/** Nothing if the visitor has been told that it cannot be read. Throws if it is not text. */
export async function readQuestion(file: File): Promise<string | undefined> {
  const bytes = await bytesOf(file, MOST_MIB);
  return bytes && accepted(reader.call("decodeQuestion", file.name, bytes));
}

/** Give it only a student's copy, since a link can be read. Throws `Unreadable` if it is too large. */
export async function toQuestionLink(studentCopy: string): Promise<string> {
  return `#q${VERSION}=${await pack(studentCopy)}`;
}

/** Throws `Unreadable`. */
export function fromQuestionLink(fragment: string): Promise<string> {
  return unpack(fragment, VERSION);
}
