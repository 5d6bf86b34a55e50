/** Marks a class in several workers. Work that brings one down costs no other student anything. */

import { signal } from "@preact/signals";
import { accepted, type Marker, newMarker, reasonOf } from "../marking/engine.ts";
import type { HandedIn, Marks, Scheme } from "../marking/types.ts";

const MOST_WORKERS = 4;
/** Each worker holds the zips in memory. */
const MOST_ZIP_BYTES_IN_ALL = 256 << 20;

export interface Reports {
  marks: Marks;
  /** By path. */
  files: Map<string, Uint8Array>;
}

export class Marking {
  readonly progress = signal<{ done: number; total: number }>();
  readonly reports = signal<Reports>();
  readonly trouble = signal<string>();
  private readonly first = newMarker();
  private readonly markers = [this.first];
  private state: "marking" | "stopped" | "reporting" = "marking";

  constructor(
    readonly file: string,
    readonly scheme: Scheme,
    readonly isStrict: boolean,
    readonly handedIn: HandedIn[],
  ) {
    this.run()
      .catch((error: unknown) => {
        this.trouble.value = this.state === "stopped" ? "Marking was stopped before it began." : reasonOf(error);
      })
      .finally(() => this.endWorkers());
  }

  /** Those who have been marked are still reported. */
  stop(): void {
    if (this.state !== "marking") return;
    this.state = "stopped";
    this.endWorkers();
  }

  private async run(): Promise<void> {
    const students = await this.open(this.first);
    const results = students.map((): string | undefined => undefined);
    const total = students.length;
    let [next, done] = [0, 0];
    this.progress.value = { done, total };

    const work = async (marker: Marker) => {
      // A further worker that cannot start leaves its share to the others.
      if (marker !== this.first && !(await this.open(marker).catch(() => false))) return;
      while (next < total && this.state === "marking") {
        const student = next++;
        results[student] = await this.mark(marker, student);
        this.progress.value = { done: ++done, total };
      }
    };
    this.markers.push(...Array.from({ length: this.countWorkers(total) - 1 }, newMarker));
    const ends = await Promise.allSettled(this.markers.map(work));
    const failure = ends.find((it) => it.status === "rejected");
    if (failure && this.state === "marking") throw failure.reason;

    const wasStopped = this.state === "stopped";
    this.state = "reporting";
    if (wasStopped) await this.open(this.first);
    this.reports.value = await accepted(this.first.call("reports", results, localTimestamp()));
  }

  /** A second try is in a fresh worker, in case earlier students' work had used up the memory. */
  private async mark(marker: Marker, student: number, tries = 2): Promise<string> {
    if (tries === 0) return marker.call("giveUp", student);
    try {
      return await marker.call("mark", student);
    } catch (error) {
      if (this.state !== "marking") throw error;
      await this.open(marker);
      return this.mark(marker, student, tries - 1);
    }
  }

  private open(marker: Marker): Promise<string[]> {
    return accepted(marker.call("openClass", this.file, this.isStrict, this.handedIn));
  }

  private countWorkers(students: number): number {
    const zips = this.handedIn.filter(({ path }) => /\.zip$/i.test(path));
    const room = MOST_ZIP_BYTES_IN_ALL / zips.reduce((bytes, { file }) => bytes + (file?.size ?? 0), 1);
    return Math.max(Math.floor(Math.min(navigator.hardwareConcurrency, MOST_WORKERS, students, room)), 1);
  }

  private endWorkers(): void {
    for (const marker of this.markers) marker.reset("stopped");
  }
}

/** Such as `2031-05-17T09:30:00`. */
function localTimestamp(): string {
  const now = new Date();
  return new Date(now.getTime() - now.getTimezoneOffset() * 60_000).toISOString().slice(0, 19);
}
