/** Modal dialogs, one at a time: `showDialog(<Dialog title="…">…</Dialog>)`. */

import { signal } from "@preact/signals";
import type { ComponentChildren } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import { Button } from "./button.tsx";
import "./overlays.css";

const shown = signal<ComponentChildren>();

export function showDialog(dialog: ComponentChildren): void {
  shown.value = dialog;
}

export function closeDialog(): void {
  // Closing it first gives the focus back to whatever had it.
  document.querySelector("dialog")?.close();
  shown.value = undefined;
}

export function CurrentDialog() {
  return <>{shown.value}</>;
}

export function Dialog({ title, isWide, children }: { title: string; isWide?: boolean; children: ComponentChildren }) {
  const dialog = useRef<HTMLDialogElement>(null);
  useLayoutEffect(() => {
    if (!dialog.current?.open) dialog.current?.showModal();
  });
  const forget = () => dialog.current?.open === false && closeDialog();
  return (
    <dialog ref={dialog} class={isWide ? "wide" : ""} aria-labelledby="dialog-title" closedby="any" onClose={forget}>
      <div class="dialog-head">
        <h2 id="dialog-title">{title}</h2>
        <Button kind="quiet" icon="close" label="Close" onClick={closeDialog} />
      </div>
      <div class="dialog-body" tabIndex={0}>
        {children}
      </div>
    </dialog>
  );
}
