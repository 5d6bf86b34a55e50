/** The help dialog. */

import { Button } from "../ui/button.tsx";
import { closeDialog, Dialog } from "../ui/dialog.tsx";
import { showWorkbench } from "../work/open.ts";
import { SHORTCUTS } from "./keys.ts";
import { showPanel } from "./layout.ts";

const EDITOR_KEYS = [
  { title: "Set a breakpoint, or press a line's number", keys: ["Alt+K", "F9"] },
  { title: "Type ←", keys: ["<-", "Alt+-"] },
  { title: "Complete a name, then take it with Tab", keys: ["Ctrl+Space"] },
  { title: "Go to the next problem", keys: ["F8"] },
  { title: "Find and replace", keys: ["Ctrl+F"] },
  { title: "Turn lines into comments, or back", keys: ["Ctrl+/"] },
  { title: "Leave the editor, with Tab after it", keys: ["Escape"] },
];

function openReference(): void {
  closeDialog();
  showWorkbench();
  showPanel("reference");
}

export function Help() {
  return (
    <Dialog title="Help">
      <p>Programs run on your own device, and are saved in this browser as you type. Nothing is uploaded.</p>
      <div class="bar">
        <Button id="open-reference" kind="primary" onClick={openReference}>
          Language reference
        </Button>
        {import.meta.env.MODE === "production" && (
          <a href="pseudo.html" download>
            Download the whole playground as one file
          </a>
        )}
      </div>
      <h3>Keys</h3>
      <dl class="keys">
        {[...SHORTCUTS, ...EDITOR_KEYS].map(({ title, keys }) => (
          <div>
            <dt>{title}</dt>
            <dd>
              {keys.map((key) => (
                <kbd>{key}</kbd>
              ))}
            </dd>
          </div>
        ))}
      </dl>
    </Dialog>
  );
}
