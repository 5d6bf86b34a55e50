/** The program as Python. */

import { classHighlighter, highlightCode } from "@lezer/highlight";
import { parser } from "@lezer/python";
import { byId, element } from "../dom.ts";
import { coalesce } from "../engine/coalesce.ts";
import type { Engine } from "../engine/engine.ts";
import { type Diagnostic, MAIN_FILE, type Program } from "../engine/types.ts";
import { copy, download } from "../transfer.ts";

/** Longer translations are not coloured, which would hold up the page. */
const MOST_COLOURED = 100_000;

export class PythonPanel {
  private python = "";

  constructor(
    private readonly engine: Engine,
    private readonly program: () => Program,
  ) {
    byId("copy-python").onclick = () => copy(this.python, byId("copy-python"));
    byId("save-python").onclick = () => download(`${program().name}.py`, this.python);
  }

  readonly refresh = coalesce(async () => {
    const result = await this.engine.call("translate", this.program()).catch(String);
    if (typeof result === "string") return this.show("", `The program could not be translated (${result}).`);
    if ("python" in result) return this.show(result.python, "");
    const [first] = result.errors;
    this.show("", `Fix the program to see it in Python. ${first ? describe(first) : ""}`);
  });

  private show(python: string, note: string): void {
    this.python = python;
    byId("python").replaceChildren(python.length > MOST_COLOURED ? python : coloured(python));
    byId("python-note").textContent = note;
    for (const id of ["copy-python", "save-python"]) byId(id, HTMLButtonElement).disabled = python === "";
  }
}

function describe({ file, line, message }: Diagnostic): string {
  return `Line ${line}${file === MAIN_FILE ? "" : ` of ${file}`}: ${message}`;
}

function coloured(python: string): DocumentFragment {
  const code = document.createDocumentFragment();
  const put = (text: string, classes: string) => code.append(classes ? element("span", classes, text) : text);
  highlightCode(python, parser.parse(python), classHighlighter, put, () => code.append("\n"));
  return code;
}
