/** Answers, drafts and worksheets in the browser's local storage: JSON with a version, each under a key of its own. */

import { keysWith } from "./storage.ts";

const VERSION = 1;

type Stored<T> = T & { id: string; savedAt: number };

export class Records<T extends object> {
  constructor(
    private readonly prefix: string,
    private readonly isWhole: (json: Record<string, unknown>) => boolean,
  ) {}

  /** Nothing if it is missing, damaged or of a later version. */
  get(id: string): Stored<T> | undefined {
    try {
      const json = JSON.parse(localStorage.getItem(this.prefix + id) ?? "") as Record<string, unknown>;
      const isReadable = json.version === VERSION && typeof json.savedAt === "number" && this.isWhole(json);
      return isReadable ? ({ ...json, id } as Stored<T>) : undefined;
    } catch {
      return undefined;
    }
  }

  /** The latest first. */
  list(): Stored<T>[] {
    return this.ids()
      .flatMap((id) => this.get(id) ?? [])
      .sort((a, b) => b.savedAt - a.savedAt);
  }

  countUnreadable(): number {
    return this.ids().filter((id) => !this.get(id)).length;
  }

  /** Throws if storage is full or forbidden, or if what is there cannot be read, and so must be left alone. */
  put(id: string, record: T): void {
    if (localStorage.getItem(this.prefix + id) !== null && !this.get(id)) throw new Error("it cannot be read");
    const json = JSON.stringify({ version: VERSION, ...record, id: undefined, savedAt: Date.now() });
    localStorage.setItem(this.prefix + id, json);
  }

  remove(id: string): void {
    localStorage.removeItem(this.prefix + id);
  }

  /** Hears of another tab's changes, so that this one does not write over them. */
  onChange(hear: (record: Stored<T>) => void): void {
    addEventListener("storage", ({ key }) => {
      const record = key?.startsWith(this.prefix) && this.get(key.slice(this.prefix.length));
      if (record) hear(record);
    });
  }

  private ids(): string[] {
    return keysWith(this.prefix).map((key) => key.slice(this.prefix.length));
  }
}
