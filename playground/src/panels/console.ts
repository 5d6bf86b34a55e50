/** The console: the latest output, and a place to type input. */

import { byId, element } from "../dom.ts";
import { type Chunk, CONSOLE_LENGTH, type Input } from "../engine/types.ts";

export class Console {
  onInput: (input: Input) => void = () => undefined;
  private readonly scroller = byId("console-panel");
  private readonly text = byId("output");
  private readonly form = byId("input-form");
  private readonly field = byId("input", HTMLInputElement);
  /** The rest of some pasted lines, which answer the next requests. */
  private typedAhead: string[] = [];
  private length = 0;

  constructor() {
    this.form.onsubmit = (event) => {
      event.preventDefault();
      this.answer(this.field.value);
    };
    byId("end-input").onclick = () => this.answer(null);
    this.field.onpaste = (event) => {
      const [first = "", ...rest] = (event.clipboardData?.getData("text") ?? "").trimEnd().split(/\r?\n/);
      if (rest.length === 0) return;
      event.preventDefault();
      this.typedAhead = rest;
      this.answer(this.field.value + first);
    };
  }

  clear(isCut = false): void {
    this.text.replaceChildren();
    this.length = 0;
    byId("output-cut").hidden = !isCut;
    byId("console-empty").hidden = true;
  }

  reset(): void {
    this.clear();
    byId("console-empty").hidden = false;
  }

  add(chunks: Chunk[]): void {
    const { scrollHeight, scrollTop, clientHeight } = this.scroller;
    const isFollowing = scrollHeight - scrollTop - clientHeight < 40;
    for (const { kind, text } of chunks) {
      const last = this.text.lastElementChild;
      if (kind === "output" && last?.className === kind) last.textContent += text;
      else this.text.append(element("span", kind, text));
      this.length += text.length;
    }
    this.dropOldest();
    if (isFollowing) this.scroller.scrollTop = this.scroller.scrollHeight;
  }

  ask(suggestion: string | undefined): void {
    this.form.hidden = false;
    const ahead = this.typedAhead.shift();
    if (ahead !== undefined) return this.answer(ahead);
    this.field.placeholder = suggestion ? `Try: ${suggestion}` : "Type a line, then press Enter";
    this.field.focus();
    this.scroller.scrollTop = this.scroller.scrollHeight;
  }

  stopAsking(): void {
    this.form.hidden = true;
    this.field.value = "";
  }

  forgetTypedAhead(): void {
    this.typedAhead = [];
  }

  /** The field stays, so that a phone's keyboard does not close between one line and the next. */
  private answer(input: Input): void {
    this.field.value = "";
    this.onInput(input);
  }

  private dropOldest(): void {
    while (this.length > CONSOLE_LENGTH) {
      const first = this.text.firstElementChild;
      if (!first) return;
      const kept = first.textContent.slice(this.length - CONSOLE_LENGTH);
      this.length -= first.textContent.length - kept.length;
      if (kept) first.textContent = kept;
      else first.remove();
      byId("output-cut").hidden = false;
    }
  }
}
