/** The Format command. */

import { analyst } from "../engine/engines.ts";
import { notify } from "../ui/notice.tsx";
import { workspace } from "../work/workspace.ts";
import { editor } from "./editor.ts";

const FAILED = "This program could not be formatted, so it is left as it is.";

export function format(): Promise<void> {
  return layOut().catch(() => notify(FAILED));
}

async function layOut(): Promise<void> {
  const program = workspace.program.value;
  const [result, { rewrite }] = await Promise.all([analyst.call("format", program), import("./rewrite.ts")]);
  if (workspace.program.value.text !== program.text) return;
  if (!("text" in result)) {
    const { line } = result;
    if (line === null) return notify(FAILED);
    return notify(`Format needs a program that it can read. Mend line ${line} first.`, {
      title: "Show me",
      run: () => editor.goTo(line),
    });
  }
  editor.edit(rewrite(editor.view.state.doc, result.text.replace(/\r\n?/g, "\n")));
}
