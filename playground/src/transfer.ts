/** Between the page and the visitor's device: downloads, uploads and the clipboard. */

import { byId, element, notify } from "./dom.ts";
import { asUtf8 } from "./encoding.ts";

const MOST_UPLOAD_MIB = 4;

export function download(name: string, content: string | Uint8Array): void {
  const link = element("a");
  const part = typeof content === "string" ? content : content.slice();
  link.href = URL.createObjectURL(new Blob([part], { type: "application/octet-stream" }));
  link.download = name;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

/** Makes a button ask for files, and hands over each that is not too large. */
export function onUpload(buttonId: string, take: (name: string, bytes: Uint8Array) => void): void {
  const input = byId(`${buttonId}-input`, HTMLInputElement);
  byId(buttonId).onclick = () => input.click();
  input.onchange = async () => {
    for (const file of [...(input.files ?? [])]) {
      if (file.size > MOST_UPLOAD_MIB << 20) notify(`${file.name} is larger than the limit of ${MOST_UPLOAD_MIB} MiB.`);
      else take(file.name, asUtf8(new Uint8Array(await file.arrayBuffer())));
    }
    input.value = "";
  };
}

/** Copies text, and says so on the button that asked. */
export async function copy(text: string, asker: HTMLElement): Promise<void> {
  const label = (asker.dataset.label ??= asker.textContent);
  try {
    await navigator.clipboard.writeText(text);
    asker.textContent = "Copied";
  } catch {
    asker.textContent = "Select it to copy";
  }
  setTimeout(() => (asker.textContent = label), 2000);
}
