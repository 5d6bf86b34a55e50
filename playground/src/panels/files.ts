/** The files that the program can read, write and import. */

import { button, byId, element, labelled, notify } from "../dom.ts";
import type { Files } from "../engine/types.ts";
import { download, onUpload } from "../transfer.ts";
import { keptFiles } from "../work/format.ts";

const MOST_LISTED = 200;
const MOST_EDITABLE_BYTES = 256 << 10;

export class FilesPanel {
  private selected: string | undefined;
  private readonly text = byId("file-text", HTMLTextAreaElement);

  constructor(
    private readonly files: () => Files,
    private readonly setFiles: (files: Files) => void,
  ) {
    const name = byId("file-name", HTMLInputElement);
    byId("new-file").onsubmit = (event) => {
      event.preventDefault();
      const wanted = name.value.trim();
      this.put(wanted, files().get(wanted) ?? new Uint8Array());
      name.value = "";
      this.text.focus();
    };
    onUpload("upload", (name, bytes) => {
      if (!files().has(name) || confirm(`Replace ${name}?`)) this.put(name, bytes);
    });
    this.text.oninput = () => {
      if (this.selected !== undefined) this.put(this.selected, new TextEncoder().encode(this.text.value));
    };
  }

  refresh(): void {
    const files = this.files();
    const kept = keptFiles(files);
    const names = [...files.keys()].sort().slice(0, MOST_LISTED);
    if (this.selected === undefined || !files.has(this.selected)) this.selected = names[0];
    byId("file-list").replaceChildren(...names.map((name) => this.drawFile(name, kept.has(name))));
    byId("file-count").textContent = files.size > 0 ? String(files.size) : "";

    const bytes = this.selected === undefined ? undefined : files.get(this.selected);
    const text = bytes && asText(bytes);
    this.text.hidden = text === undefined;
    if (this.text.value !== text) this.text.value = text ?? "";
    byId("files-empty").hidden = files.size > 0;
    byId("file-binary").hidden = !bytes || text !== undefined;
  }

  private drawFile(name: string, isKept: boolean): HTMLElement {
    const bytes = this.files().get(name) ?? new Uint8Array();
    const select = () => {
      this.selected = name;
      this.refresh();
      this.text.focus();
    };
    const remove = () => {
      if (confirm(`Delete ${name}?`)) this.setFiles(new Map([...this.files()].filter(([other]) => other !== name)));
    };
    const size = `${bytes.length.toLocaleString("en")} B${isKept ? "" : ", too much to save: download it to keep it"}`;
    return element(
      "li",
      name === this.selected ? "selected" : "",
      button("entry", select, element("b", "", name), element("small", "", size)),
      labelled(
        button("quiet", () => download(name, bytes), "Download"),
        `Download ${name}`,
      ),
      labelled(button("quiet", remove, "Delete"), `Delete ${name}`),
    );
  }

  private put(name: string, bytes: Uint8Array): void {
    if (!this.files().has(name) && /^\.*$|[/\\:]/.test(name)) return notify("A file needs a name, without / \\ or :.");
    this.selected = name;
    this.setFiles(new Map(this.files()).set(name, bytes));
  }
}

function asText(bytes: Uint8Array): string | undefined {
  if (bytes.length > MOST_EDITABLE_BYTES || bytes.includes(0)) return undefined;
  try {
    return new TextDecoder("utf-8", { fatal: true }).decode(bytes);
  } catch {
    return undefined;
  }
}
