/** Console text, in pieces of one kind each. The page and the run's worker both keep only its end. */

export interface Chunk {
  kind: "output" | "log" | "input" | "note" | "error";
  text: string;
}

/** The characters that the console keeps. */
export const CONSOLE_LENGTH = 50_000;

export function withoutFirst(characters: number, chunks: Chunk[]): Chunk[] {
  return chunks.flatMap(({ kind, text }) => {
    const kept = text.slice(Math.max(characters, 0));
    characters -= text.length;
    return kept ? [{ kind, text: kept }] : [];
  });
}
