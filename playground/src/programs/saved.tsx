/** The dialog that opens a saved program, or a file. */

import { useSignal } from "@preact/signals";
import { download } from "../platform/transfer.ts";
import { Button, UploadButton } from "../ui/button.tsx";
import { Entry } from "../ui/card.tsx";
import { Dialog } from "../ui/dialog.tsx";
import { openFile, openProgram } from "../work/open.ts";
import { listSaved, remove, type Slot } from "../work/store.ts";
import { workspace } from "../work/workspace.ts";
import { Preview } from "./preview.tsx";

export function SavedPrograms() {
  const saved = useSignal(listSaved());
  const { readable, unreadable } = saved.value;
  const isOpen = ({ key }: Slot) => key === workspace.slot.value?.key;
  const deleter = (slot: Slot, name: string) => {
    const ask = () => {
      if (!confirm(`Delete ${name}? This cannot be undone.`)) return;
      remove(slot);
      saved.value = listSaved();
      if (isOpen(slot)) void openProgram(workspace.recent());
    };
    return (
      <Button kind="quiet" label={`Delete ${name}`} onClick={ask}>
        Delete
      </Button>
    );
  };
  return (
    <Dialog title="Open">
      <div class="bar">
        <UploadButton id="open-file" kind="primary" onFiles={([file]) => file && openFile(file)}>
          Open a file
        </UploadButton>
        <small>Text, Word or PDF. It stays on this device.</small>
      </div>
      <h3>My programs</h3>
      <small>A program is saved as you type, in this browser only. Download it to keep a copy elsewhere.</small>
      {readable.length + unreadable.length === 0 && <p>There are none yet.</p>}
      <ul id="program-list">
        {readable.map((it) => (
          <Entry
            key={it.slot.key}
            title={it.program.name}
            detail={<Preview saved={it} />}
            isSelected={isOpen(it.slot)}
            onClick={() => openProgram(it)}
          >
            {deleter(it.slot, it.program.name)}
          </Entry>
        ))}
        {unreadable.map((slot) => (
          <Entry key={slot.key} title="Unreadable" detail="Damaged, or saved by a newer playground">
            <Button kind="quiet" onClick={() => download("program.json", slot.json)}>
              Download
            </Button>
            {deleter(slot, "this unreadable program")}
          </Entry>
        ))}
      </ul>
    </Dialog>
  );
}
