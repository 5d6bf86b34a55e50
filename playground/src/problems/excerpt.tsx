/** A line of the program, with the part that a label is about marked. */

import type { Place } from "../engine/types.ts";
import { Sentence } from "../ui/sentence.tsx";

/** Characters kept before, in and after the marked part. */
const MOST_SHOWN = 60;

export function Excerpt({ line, label }: { line: string; label: Place & { text: string } }) {
  const characters = [...line];
  const [start, end] = [label.column - 1, label.end_line === label.line ? label.end_column - 1 : characters.length];
  const part = (from: number, to: number) =>
    characters.slice(from, Math.min(to, from + MOST_SHOWN)).join("") + (to > from + MOST_SHOWN ? "…" : "");
  const before = start > MOST_SHOWN ? `…${part(start - MOST_SHOWN, start)}` : part(0, start).trimStart();
  return (
    <div class="excerpt">
      <span class="number">{label.line}</span>
      <pre>
        {before}
        <mark>{part(start, end)}</mark>
        {part(end, characters.length)}
      </pre>
      {label.text && (
        <span class="label">
          <Sentence text={label.text} />
        </span>
      )}
    </div>
  );
}
