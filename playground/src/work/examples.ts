/** The repository's examples, without the comments that say what they must print. */

import type { Program } from "../engine/types.ts";

export interface Example {
  id: string;
  /** Its opening comment. */
  summary: string;
  /** Input that suits it. */
  inputs: string[];
  program: Program;
}

const EXPECTATION = /^(?:\/\/|##) (input|output|write|log|warning|error|failure|limit|flags|args|file \S+): ?(.*)$/;

const sources = import.meta.glob<string>("../../../examples/*/*.{avp,kpcn,arrow,colon,cie}", {
  query: "?raw",
  import: "default",
  eager: true,
});

export const EXAMPLES: Example[] = Object.entries(sources).map(([path, source]) => {
  const [, stem = "", dialect = ""] = /([^/]+)\.(\w+)$/.exec(path) ?? [];
  const lines = source.split(/\r?\n/);
  const text = `${lines
    .filter((line) => !EXPECTATION.test(line))
    .join("\n")
    .trimEnd()}\n`;
  const name = stem.charAt(0).toUpperCase() + stem.slice(1).replaceAll("-", " ");
  return {
    id: `example:${dialect}/${stem}`,
    summary: /^(?:\/\/|##) (.*)/.exec(text)?.[1] ?? "",
    inputs: lines.map((line) => EXPECTATION.exec(line)).flatMap((it) => (it?.[1] === "input" ? [it[2] ?? ""] : [])),
    program: { name, dialect, text, files: new Map() },
  };
});
