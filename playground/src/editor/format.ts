/** The Format command. */

import { analyst } from "../engine/engines.ts";
import { notify } from "../ui/notice.tsx";
import { workspace } from "../work/workspace.ts";
import { editor } from "./editor.ts";

export async function format(): Promise<void> {
  const program = workspace.program.value;
  const result = await analyst.call("format", program).catch(() => ({ line: null }));
  if (workspace.program.value.text !== program.text) return;
  if (!("text" in result)) {
    const { line } = result;
    if (line === null) return notify("This program could not be formatted, so it is left as it is.");
    return notify(`Format needs a program that it can read. Mend line ${line} first.`, {
      title: "Show me",
      run: () => editor.goTo(line),
    });
  }
  if (result.text !== program.text) workspace.change({ text: result.text });
}
