/** The module reads only UTF-8, which keeps it small, so the browser decodes what is uploaded. */

/** A text file's bytes in UTF-8. Any other file stays as it is. */
export function asUtf8(bytes: Uint8Array): Uint8Array {
  const [first, second] = bytes;
  if (first === 0xff && second === 0xfe) return recoded(bytes, "utf-16le");
  if (first === 0xfe && second === 0xff) return recoded(bytes, "utf-16be");
  if (bytes.includes(0)) return bytes;
  try {
    return recoded(bytes, "utf-8", true);
  } catch {
    return recoded(bytes, "windows-1252");
  }
}

function recoded(bytes: Uint8Array, encoding: string, fatal = false): Uint8Array {
  return new TextEncoder().encode(new TextDecoder(encoding, { fatal }).decode(bytes));
}
