/** Downloads an answer under the student's name, which is how marking tells whose a file is. */

import { useSignal } from "@preact/signals";
import { fileName } from "../engine/dialects.ts";
import type { Question } from "../marking/types.ts";
import { setting } from "../platform/storage.ts";
import { download } from "../platform/transfer.ts";
import { Button } from "../ui/button.tsx";
import { closeDialog, Dialog } from "../ui/dialog.tsx";
import { workspace } from "../work/workspace.ts";

const lastName = setting("sessionStorage", "pseudo:student");

export function HandIn({ question: { title, dialect } }: { question: Question }) {
  const name = useSignal(lastName.get() ?? "");
  const save = (event: Event) => {
    event.preventDefault();
    lastName.set(name.value);
    download(fileName(`${name.value.trim()} - ${title || "Answer"}`, dialect), workspace.program.value.text);
    closeDialog();
  };
  return (
    <Dialog title="Hand in">
      <p>Your name goes in the file's name. Give the file to your teacher in the usual way.</p>
      <form class="bar" onSubmit={save}>
        <label for="student">Your name</label>
        <input
          id="student"
          required
          pattern=".*\S.*"
          autofocus
          value={name.value}
          onInput={(event) => (name.value = event.currentTarget.value)}
        />
        <Button id="save-answer" kind="primary" type="submit">
          Download
        </Button>
      </form>
    </Dialog>
  );
}
