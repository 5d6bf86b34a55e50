/** Gathers console text, so that the page gets a little at a time however much is printed. */

import { type Chunk, CONSOLE_LENGTH, withoutFirst } from "../console/chunks.ts";
import type { News } from "../run/types.ts";

const SEND_MS = 100;

export class Transcript {
  private chunks: Chunk[] = [];
  private length = 0;
  /** Whether the page must empty its console before it adds the chunks. */
  private clears = false;
  private isCut = false;
  private sentAt = performance.now();

  constructor(private readonly tell: (news: News) => void) {}

  add(kind: Chunk["kind"], text: string): void {
    const last = this.chunks.at(-1);
    if (last?.kind === kind) last.text += text;
    else this.chunks.push({ kind, text });
    this.length += text.length;
    if (this.length > 2 * CONSOLE_LENGTH) this.dropOldest();
  }

  clear(): void {
    this.startAfresh();
    this.clears = true;
  }

  sendIfDue(): void {
    if (performance.now() - this.sentAt > SEND_MS) this.send();
  }

  send(): void {
    const { chunks, clears, isCut } = this;
    if (chunks.length > 0 || clears) this.tell({ kind: "console", chunks, clears, isCut });
    this.startAfresh();
  }

  private startAfresh(): void {
    this.chunks = [];
    this.length = 0;
    this.clears = this.isCut = false;
    this.sentAt = performance.now();
  }

  private dropOldest(): void {
    this.chunks = withoutFirst(this.length - CONSOLE_LENGTH, this.chunks);
    this.length = CONSOLE_LENGTH;
    this.clears = this.isCut = true;
  }
}
