/** The dialog with a link to the open program. */

import { CopyButton } from "../ui/button.tsx";
import { Dialog, showDialog } from "../ui/dialog.tsx";
import { notify } from "../ui/notice.tsx";
import { keptFiles } from "../work/format.ts";
import { toFragment } from "../work/link.ts";
import { workspace } from "../work/workspace.ts";

export async function share(): Promise<void> {
  const program = workspace.program.value;
  const fragment = await toFragment(program).catch(() => undefined);
  if (fragment === undefined) return notify("This program is too large for a link. Download it instead.");
  const link = new URL(fragment, location.href).href;
  showDialog(
    <Dialog title="Share">
      <p>The link itself holds the program, its files and its prepared input, as they are now. Nothing is uploaded.</p>
      {keptFiles(program.files).size < program.files.size && (
        <p>Some of the files are too large for a link, and are left out.</p>
      )}
      {location.protocol === "file:" && (
        <p>
          This copy of the playground is a file on your device, so the link works only here. To pass the program on,
          download it.
        </p>
      )}
      <div class="bar">
        <input
          id="link"
          aria-label="Link"
          readOnly
          autofocus
          value={link}
          onFocus={(event) => event.currentTarget.select()}
        />
        <CopyButton kind="primary" text={link} />
      </div>
    </Dialog>,
  );
}
