/** The header's controls for the open program. */

import { useSignal } from "@preact/signals";
import { addCall } from "../editor/call-box.tsx";
import { editor } from "../editor/editor.ts";
import { fileName } from "../engine/dialects.ts";
import { media } from "../platform/media.ts";
import { download } from "../platform/transfer.ts";
import { Button } from "../ui/button.tsx";
import { showDialog } from "../ui/dialog.tsx";
import { Menu } from "../ui/menu.tsx";
import { notifyBriefly } from "../ui/notice.tsx";
import { openProgram } from "../work/open.ts";
import { blank, workspace } from "../work/workspace.ts";
import { DialectMenu } from "./dialect-menu.tsx";
import { Examples } from "./examples.tsx";
import { SavedPrograms } from "./saved.tsx";
import { share } from "./share.tsx";
import "./programs.css";

const hasRoom = media("(width >= 1100px)");

export function ProgramBar() {
  const { program, slot, isChanged, isAtRisk } = workspace;
  const typed = useSignal<string>();
  const rename = (name: string) => {
    typed.value = name;
    workspace.change({ name: name.trim() || "Untitled" });
  };
  return (
    <div id="program-bar">
      <input
        id="name"
        aria-label="Program name"
        maxLength={80}
        autocomplete="off"
        spellcheck={false}
        value={typed.value ?? program.value.name}
        onInput={(event) => rename(event.currentTarget.value)}
        onBlur={() => (typed.value = undefined)}
      />
      <DialectMenu />
      <small id="saved" class={isAtRisk.value ? "at-risk" : ""}>
        {isAtRisk.value ? "Not saved" : slot.value || isChanged.value ? "Saved" : ""}
      </small>
    </div>
  );
}

async function startNew(): Promise<void> {
  if (await openProgram({ program: blank(workspace.program.value.dialect) })) editor.focus();
}

export function showSavedPrograms(): void {
  showDialog(<SavedPrograms />);
}

/** Work is saved as it is typed, but Ctrl+S is a habit, and the browser would save the page instead. */
export function saveProgram(): void {
  workspace.change({});
  if (workspace.isAtRisk.value) downloadProgram();
  else notifyBriefly("Saved in this browser.", { title: "Download a copy", run: downloadProgram });
}

function downloadProgram(): void {
  const { name, dialect, text } = workspace.program.value;
  download(fileName(name, dialect), text);
}

const COMMON = [
  { id: "new", title: "New", run: startNew },
  { id: "programs", title: "Open", run: showSavedPrograms },
  { id: "examples", title: "Examples", run: () => showDialog(<Examples />) },
  { id: "share", title: "Share", run: share },
];
const RARE = [
  { id: "download", title: "Download", run: downloadProgram },
  { id: "print", title: "Print", run: () => setTimeout(print) },
  { id: "add-call", title: "Call a routine", run: addCall },
];

export function ProgramCommands() {
  const [shown, folded] = hasRoom.value ? [COMMON, RARE] : [[], [...COMMON, ...RARE]];
  return (
    <>
      {shown.map(({ id, title, run }) => (
        <Button id={id} kind="quiet" onClick={run}>
          {title}
        </Button>
      ))}
      <Menu id="file" text={hasRoom.value ? "More" : "File"}>
        {folded.map(({ id, title, run }) => (
          <Button id={id} class="item" onClick={run}>
            {title}
          </Button>
        ))}
      </Menu>
    </>
  );
}
