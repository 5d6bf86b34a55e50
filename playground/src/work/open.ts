/** The ways to put another program in the workbench. */

import { h } from "preact";
import { legible } from "../editor/pasting.ts";
import { DIALECTS } from "../engine/dialects.ts";
import { analyst } from "../engine/engines.ts";
import { setFragment } from "../frame/address.ts";
import { showPanel } from "../frame/layout.ts";
import { asUtf8 } from "../platform/encoding.ts";
import { bytesOf } from "../platform/transfer.ts";
import { Continue } from "../programs/continue.tsx";
import { runner } from "../run/runner.ts";
import { closeDialog, showDialog } from "../ui/dialog.tsx";
import { notify } from "../ui/notice.tsx";
import { Unreadable } from "./format.ts";
import { fromFragment, isLink } from "./link.ts";
import { listSaved } from "./store.ts";
import { blank, type Opening, workspace } from "./workspace.ts";

const MOST_FILE_MIB = 4;
const MOST_DOCUMENT_MIB = 64;
const DOCUMENT = /\.(docx|odt|rtf|pdf|md|markdown|html?)$/i;

export const LINK_TROUBLES = {
  damaged: "This link is damaged. It may have been cut short when it was copied.",
  newer: "This link was made by a newer playground, and cannot be opened here.",
  large: "This link holds more than the playground will open.",
};

/** Ends any run, and shows the workbench with this program. False if the visitor would rather keep unsaved work. */
export async function openProgram(opening: Opening): Promise<boolean> {
  await runner.stop();
  if (workspace.isAtRisk.value && !confirm("Your changes could not be saved. Leave them?")) return false;
  closeDialog();
  runner.reset();
  workspace.open(opening);
  setFragment(opening.companion?.fragment ?? opening.link ?? "", isLink(location.hash) ? "replace" : "push");
  if (opening.companion) showPanel("question");
  return true;
}

/** Goes back to the open program from another view. */
export function showWorkbench(): void {
  if (document.getElementById("workbench")?.hidden) setFragment(workspace.companion.value?.fragment ?? "", "push");
}

export async function openLink(link: string): Promise<void> {
  try {
    const program = await fromFragment(link);
    const [latest, ...earlier] = listSaved().readable.filter((it) => it.program.origin === program.origin);
    if ((await openProgram({ program, link })) && latest) {
      showDialog(h(Continue, { versions: [latest, ...earlier], open: openProgram }));
    }
  } catch (error) {
    notify(LINK_TROUBLES[error instanceof Unreadable ? error.reason : "damaged"]);
  }
}

/** What opens a question is loaded when it is first needed. */
export function withQuestions(use: (questions: typeof import("../practice/open.tsx")) => Promise<void>): Promise<void> {
  return import("../practice/open.tsx").then(use, () =>
    notify("Questions could not be loaded. Check your connection."),
  );
}

/** Notepad may have added `.txt`. */
export function isQuestionFile({ name }: File): boolean {
  return /\.toml(\.txt)?$/i.test(name);
}

/** Its extension tells its dialect, or else its text does. */
export async function openFile(file: File): Promise<void> {
  closeDialog();
  if (isQuestionFile(file)) return withQuestions((it) => it.openQuestionFile(file));
  const bytes = await bytesOf(file, DOCUMENT.test(file.name) ? MOST_DOCUMENT_MIB : MOST_FILE_MIB);
  if (!bytes) return;
  try {
    const { text, note } = await read(file.name, bytes);
    const [, name = file.name, extension = ""] = /^(.+)\.([^.]*)$/.exec(file.name) ?? [];
    const owner = DIALECTS.find(({ extensions }) => extensions.includes(extension.toLowerCase()));
    const program = { ...blank(workspace.program.value.dialect), name, text: legible(text) };
    const dialect = owner?.name ?? (await analyst.call("detect", program.text)) ?? program.dialect;
    if (!(await openProgram({ program: { ...program, dialect } }))) return;
    workspace.change({});
    if (note) notify(note);
  } catch (error) {
    notify(`${file.name} could not be opened. ${error instanceof Error ? error.message : ""}`);
  }
}

/** Plain text needs no second module. Of a document, `note` says which lines of prose were left out. */
async function read(name: string, bytes: Uint8Array): Promise<{ text: string; note?: string | null }> {
  const text = DOCUMENT.test(name) ? undefined : await analyst.call("decode", asUtf8(bytes));
  if (text !== undefined) return { text };
  const { readDocument } = await import("../marking/documents.ts");
  return readDocument(name, bytes, workspace.program.value.dialect);
}
