/** The files and folders that a teacher chooses or drops. */

import type { HandedIn } from "../marking/types.ts";

export function chosen(files: File[]): HandedIn[] {
  const found = files.map((file) => ({ path: file.webkitRelativePath || file.name, file }));
  const tops = new Set(found.flatMap(({ path }) => (path.includes("/") ? path.split("/", 1) : [])));
  return [...[...tops].map((path) => ({ path })), ...found];
}

/** Call it during the event: the browser forgets what was dropped as soon as that is over. */
export async function dropped({ items }: DataTransfer): Promise<HandedIn[]> {
  const found = [...items].map(async (item) => {
    const [entry, file] = [item.webkitGetAsEntry(), item.getAsFile()];
    return entry?.isDirectory ? below(entry) : chosen(file ? [file] : []);
  });
  return (await Promise.all(found)).flat();
}

/** Empty folders are listed too, since each is a student who handed nothing in. */
async function below(entry: FileSystemEntry): Promise<HandedIn[]> {
  const path = entry.fullPath.replace(/^\//, "");
  if (!entry.isDirectory) {
    return [{ path, file: await new Promise<File>((...ends) => (entry as FileSystemFileEntry).file(...ends)) }];
  }
  const folder = (entry as FileSystemDirectoryEntry).createReader();
  const found: HandedIn[][] = [[{ path }]];
  for (;;) {
    const batch = await new Promise<FileSystemEntry[]>((...ends) => folder.readEntries(...ends));
    if (batch.length === 0) return found.flat();
    found.push(...(await Promise.all(batch.map(below))));
  }
}
