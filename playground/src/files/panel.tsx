/** The files that the program can read, write and import. */

import { signal } from "@preact/signals";
import { useRef } from "preact/hooks";
import { asUtf8 } from "../platform/encoding.ts";
import { bytesOf, download } from "../platform/transfer.ts";
import { Button, UploadButton } from "../ui/button.tsx";
import { Entry } from "../ui/card.tsx";
import { notify } from "../ui/notice.tsx";
import { keptFiles } from "../work/format.ts";
import { workspace } from "../work/workspace.ts";
import "./files.css";

const MOST_LISTED = 200;
const MOST_EDITABLE_BYTES = 256 << 10;
const MOST_UPLOAD_MIB = 4;

const chosen = signal<string>();
const files = () => workspace.program.value.files;

export function FilesPanel() {
  const nameField = useRef<HTMLInputElement>(null);
  const textField = useRef<HTMLTextAreaElement>(null);
  const kept = keptFiles(files());
  const names = [...files().keys()].sort().slice(0, MOST_LISTED);
  const selected = chosen.value !== undefined && files().has(chosen.value) ? chosen.value : names[0];
  const bytes = selected === undefined ? undefined : files().get(selected);
  const text = bytes && asText(bytes);

  const edit = (name: string) => {
    chosen.value = name;
    setTimeout(() => textField.current?.focus());
  };
  const add = (event: Event) => {
    event.preventDefault();
    const name = nameField.current?.value.trim() ?? "";
    nameField.current?.form?.reset();
    if (put(name, files().get(name) ?? new Uint8Array())) edit(name);
  };
  const entry = (name: string) => {
    const bytes = files().get(name) ?? new Uint8Array();
    const size = `${bytes.length.toLocaleString("en")} B${kept.has(name) ? "" : ", too much to save: download it to keep it"}`;
    return (
      <Entry key={name} title={name} detail={size} isSelected={name === selected} onClick={() => edit(name)}>
        <Button kind="quiet" icon="download" label={`Download ${name}`} onClick={() => download(name, bytes)} />
        <Button kind="quiet" icon="close" label={`Delete ${name}`} onClick={() => remove(name)} />
      </Entry>
    );
  };

  return (
    <>
      <form class="bar" onSubmit={add}>
        <input
          id="file-name"
          ref={nameField}
          aria-label="Name of a new file"
          placeholder="Name a new file"
          autocomplete="off"
          autocapitalize="off"
          required
        />
        <Button type="submit">Add</Button>
        <UploadButton id="upload" multiple onFiles={upload}>
          Upload
        </UploadButton>
      </form>
      {names.length === 0 && (
        <p class="hint">The program can read files that you add. Files that it writes appear here.</p>
      )}
      <ul id="file-list">{names.map(entry)}</ul>
      {bytes && text === undefined && <p class="hint">This file is too large to show, or is not UTF-8 text.</p>}
      {selected !== undefined && text !== undefined && (
        <textarea
          id="file-text"
          ref={textField}
          aria-label={`The text of ${selected}`}
          spellcheck={false}
          wrap="off"
          value={text}
          onInput={(event) => put(selected, new TextEncoder().encode(event.currentTarget.value))}
        />
      )}
    </>
  );
}

function put(name: string, bytes: Uint8Array): boolean {
  if (!files().has(name) && /^\.*$|[/\\:]/.test(name)) {
    notify("A file needs a name, without / \\ or :.");
    return false;
  }
  chosen.value = name;
  workspace.change({ files: new Map(files()).set(name, bytes) });
  return true;
}

function remove(name: string): void {
  if (confirm(`Delete ${name}?`)) workspace.change({ files: new Map([...files()].filter(([it]) => it !== name)) });
}

async function upload(uploaded: File[]): Promise<void> {
  for (const file of uploaded) {
    const bytes = await bytesOf(file, MOST_UPLOAD_MIB);
    if (bytes && (!files().has(file.name) || confirm(`Replace ${file.name}?`))) put(file.name, asUtf8(bytes));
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
