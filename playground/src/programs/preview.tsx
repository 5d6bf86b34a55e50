/** Enough of a saved program to tell it from another of the same name. */

import { count } from "../ui/wording.ts";
import type { Saved } from "../work/store.ts";
import { nameOf } from "./dialect-names.ts";

export function Preview({ saved: { program, savedAt } }: { saved: Saved }) {
  const when = new Date(savedAt).toLocaleString(undefined, { dateStyle: "medium", timeStyle: "short" });
  const lines = program.text.trim().split("\n");
  return (
    <>
      {nameOf(program.dialect)} · {when} · {count(lines.length, "line")}
      <span class="preview">{lines.slice(0, 4).join("   ").slice(0, 200)}</span>
    </>
  );
}
