/** Programs in Word files, PDFs and other documents. */

import { accepted, reader, reasonOf } from "./engine.ts";

/**
 * The code in a document, its dialect, and a note of any lines of prose that were left out.
 * `dialect` is taken if the code does not tell. An error's message is for the visitor.
 */
export async function readDocument(name: string, bytes: Uint8Array, dialect: string) {
  try {
    return await accepted(reader.call("readProgram", name, bytes, dialect));
  } catch (cause) {
    throw new Error(reasonOf(cause), { cause });
  }
}
