/** The ways to put another program in the workbench. */

import { DIALECTS } from "../engine/dialects.ts";
import { analyst } from "../engine/engines.ts";
import { setFragment } from "../frame/address.ts";
import { showPanel } from "../frame/layout.ts";
import { asUtf8 } from "../platform/encoding.ts";
import { bytesOf } from "../platform/transfer.ts";
import { runner } from "../run/runner.ts";
import { closeDialog } from "../ui/dialog.tsx";
import { notify } from "../ui/notice.tsx";
import { Unreadable } from "./format.ts";
import { fromFragment, isLink } from "./link.ts";
import { blank, type Opening, workspace } from "./workspace.ts";

const MOST_FILE_MIB = 4;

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

export async function openLink(link: string): Promise<void> {
  try {
    await openProgram({ program: await fromFragment(link), link });
  } catch (error) {
    notify(LINK_TROUBLES[error instanceof Unreadable ? error.reason : "damaged"]);
  }
}

export async function openFile(file: File): Promise<void> {
  const bytes = await bytesOf(file, MOST_FILE_MIB);
  if (!bytes) return closeDialog();
  const [, name = file.name, extension = ""] = /^(.+)\.([^.]*)$/.exec(file.name) ?? [];
  const owner = DIALECTS.find(({ extensions }) => extensions.includes(extension.toLowerCase()));
  const text = await analyst.call("decode", asUtf8(bytes));
  closeDialog();
  if (text === undefined) return notify(`${file.name} is not plain text.`);
  const program = { ...blank(owner?.name ?? workspace.program.value.dialect), name, text };
  if (await openProgram({ program })) workspace.change({});
}
