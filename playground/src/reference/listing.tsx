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
  const lines = text.split("\n").map((line) => ({ line, tokens: [] as Token[] }));
  for (const token of tokens) lines[token[0][0]]?.tokens.push(token);
  return <pre>{lines.map((it) => coloured(`${it.line}\n`, it.tokens))}</pre>;
}

function coloured(line: string, tokens: Token[]): ComponentChild[] {
  let at = 0;
  const parts = tokens.flatMap(([[, start, , end], category]) => [
    line.slice(at, start),
    <span class={`token-${category.toLowerCase()}`}>{line.slice(start, (at = end))}</span>,
  ]);
  return [...parts, line.slice(at)];
}
