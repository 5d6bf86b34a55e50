/** The help dialog. */

import { Dialog } from "../ui/dialog.tsx";
import { SHORTCUTS } from "./keys.ts";

const EDITOR_KEYS = [
  { title: "Set a breakpoint, or press a line's number", keys: ["Alt+K", "F9"] },
  { title: "Type ←", keys: ["<-", "Alt+-"] },
  { title: "Complete a name, then take it with Tab", keys: ["Ctrl+Space"] },
  { title: "Go to the next problem", keys: ["F8"] },
  { title: "Leave the editor, with Tab after it", keys: ["Escape"] },
];

export function Help() {
  return (
    <Dialog title="Help">
      <p>Programs run on your own device. Choose the dialect that yours is written in, then press Run.</p>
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
