/** The dialogs for examples, saved programs and sharing. */

import { button, byId, element, labelled, notify } from "./dom.ts";
import type { Dialect, Program } from "./engine/types.ts";
import { copy, download } from "./transfer.ts";
import { EXAMPLES } from "./work/examples.ts";
import { keptFiles } from "./work/format.ts";
import { toFragment } from "./work/link.ts";
import { listSaved, remove, type Saved, type Slot } from "./work/store.ts";
import type { Opening, Workspace } from "./work/workspace.ts";

type Open = (opening: Opening) => void;

export function closeDialogs(): void {
  for (const dialog of document.querySelectorAll("dialog")) dialog.close();
}

export function showExamples(dialects: Dialect[], current: string, open: Open): void {
  const currentFirst = [...dialects].sort((a, b) => Number(b.name === current) - Number(a.name === current));
  const groups = currentFirst.flatMap(({ name, title }) => {
    const cards = EXAMPLES.filter(({ program }) => program.dialect === name).map((it) =>
      button("card", () => open(it), element("b", "", it.program.name), element("small", "", it.summary)),
    );
    return [element("h3", "", title), element("div", "cards", ...cards)];
  });
  byId("example-list").replaceChildren(...groups);
  byId("examples-dialog", HTMLDialogElement).showModal();
}

export function showPrograms(workspace: Workspace, open: Open): void {
  const { readable, unreadable } = listSaved(workspace.dialects);
  const deleter = (slot: Slot, name: string) => {
    const ask = () => {
      if (!confirm(`Delete ${name}? This cannot be undone.`)) return;
      remove(slot);
      if (slot.key === workspace.slot?.key) open(workspace.recent());
      else showPrograms(workspace, open);
    };
    return labelled(button("quiet", ask, "Delete"), `Delete ${name}`);
  };
  const drawSaved = (saved: Saved) => {
    const { name, dialect } = saved.program;
    const when = new Date(saved.savedAt).toLocaleString(undefined, { dateStyle: "medium", timeStyle: "short" });
    return element(
      "li",
      saved.slot.key === workspace.slot?.key ? "selected" : "",
      button("entry", () => open(saved), element("b", "", name), element("small", "", `${dialect} · ${when}`)),
      deleter(saved.slot, name),
    );
  };
  const drawUnreadable = (slot: Slot) =>
    element(
      "li",
      "",
      element("span", "entry", "Damaged, or saved by a newer playground"),
      button("quiet", () => download("program.json", slot.json), "Download"),
      deleter(slot, "this unreadable program"),
    );
  byId("program-list").replaceChildren(...readable.map(drawSaved), ...unreadable.map(drawUnreadable));
  byId("programs-dialog", HTMLDialogElement).showModal();
}

export async function showShare(program: Program): Promise<void> {
  const fragment = await toFragment(program).catch(() => undefined);
  if (fragment === undefined) return notify("This program is too large for a link. Download it instead.");
  const field = byId("link", HTMLInputElement);
  field.value = new URL(fragment, location.href).href;
  byId("link-lacks").hidden = keptFiles(program.files).size === program.files.size;
  byId("copy-link").onclick = () => copy(field.value, byId("copy-link"));
  byId("share-dialog", HTMLDialogElement).showModal();
  field.select();
}
