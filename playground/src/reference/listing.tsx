/** A program that is only to be read, coloured as in the editor. */

import type { ComponentChild } from "preact";
import { analyst } from "../engine/engines.ts";
import type { Token } from "../engine/types.ts";
import { useLatest } from "../platform/use-latest.ts";
import { blank } from "../work/workspace.ts";

export function Listing({ text, dialect }: { text: string; dialect: string }) {
  const found = useLatest(
    async () => ({ text, tokens: await analyst.call("tokens", { ...blank(dialect), text }) }),
    [text, dialect],
  );
  const tokens = found && "tokens" in found && found.text === text ? found.tokens : [];
  return (
    <pre>
      {text.split("\n").map((line, number) =>
        coloured(
          `${line}\n`,
          tokens.filter(([range]) => range[0] === number),
        ),
      )}
    </pre>
  );
}

function coloured(line: string, tokens: Token[]): ComponentChild[] {
  let at = 0;
  const parts = tokens.flatMap(([[, start, , end], category]) => [
    line.slice(at, start),
    <span class={`token-${category.toLowerCase()}`}>{line.slice(start, (at = end))}</span>,
  ]);
  return [...parts, line.slice(at)];
}
