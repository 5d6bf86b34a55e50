/** Keeps the page's files the same as a run's. */

import type { Files } from "../engine/types.ts";
import type { News } from "../run/types.ts";

/** A file that it does not list is as it was before the run. */
interface Disk {
  paths(): string[];
  file(path: string): Uint8Array | undefined;
}

export class FileWatch {
  /** The files as the page has them. */
  private told: Files;

  constructor(
    private readonly original: Files,
    private readonly tell: (news: News) => void,
  ) {
    this.told = original;
  }

  update(disk: Disk): void {
    const now = new Map(this.original);
    for (const path of disk.paths()) now.set(path, disk.file(path) ?? new Uint8Array());
    const written = new Map([...now].filter(([path, bytes]) => !isSame(this.told.get(path), bytes)));
    const removed = [...this.told.keys()].filter((path) => !now.has(path));
    this.told = now;
    if (written.size + removed.length > 0) this.tell({ kind: "files", written, removed });
  }
}

function isSame(one: Uint8Array | undefined, other: Uint8Array): boolean {
  return one === other || (one?.length === other.length && one.every((byte, at) => byte === other[at]));
}
