/** Between the page and the visitor's device: downloads and uploads. */

import { notify } from "../ui/notice.tsx";

export function download(name: string, content: string | Uint8Array): void {
  const link = document.createElement("a");
  const part = typeof content === "string" ? content : content.slice();
  link.href = URL.createObjectURL(new Blob([part], { type: "application/octet-stream" }));
  link.download = name;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

/** A file's bytes. If it is too large or cannot be read, the visitor is told instead. */
export async function bytesOf(file: File, mostMiB: number): Promise<Uint8Array | undefined> {
  try {
    if (file.size <= mostMiB << 20) return new Uint8Array(await file.arrayBuffer());
    notify(`${file.name} is larger than the limit of ${mostMiB} MiB.`);
  } catch {
    notify(`${file.name} could not be read.`);
  }
  return undefined;
}
