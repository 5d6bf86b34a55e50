/** The question for someone who opens a link that they have worked on before. */

import { Button } from "../ui/button.tsx";
import { Entry } from "../ui/card.tsx";
import { closeDialog, Dialog } from "../ui/dialog.tsx";
import type { Saved } from "../work/store.ts";
import { Preview } from "./preview.tsx";

/** `versions` has the latest first. */
export function Continue({ versions, open }: { versions: [Saved, ...Saved[]]; open: (version: Saved) => unknown }) {
  return (
    <Dialog title="Continue your version?">
      <p>You have opened this link before, and your changes are saved. They stay under Open if you start again.</p>
      <ul id="program-list">
        {versions.map((it) => (
          <Entry title={it.program.name} detail={<Preview saved={it} />} onClick={() => open(it)} />
        ))}
      </ul>
      <div class="bar">
        <Button id="continue-mine" kind="primary" autofocus onClick={() => open(versions[0])}>
          Continue my version
        </Button>
        <Button id="start-again" onClick={closeDialog}>
          Start again
        </Button>
      </div>
    </Dialog>
  );
}
