/** A box of the workbench, which can be made to fill it. */

import type { ComponentChildren } from "preact";
import { useEffect } from "preact/hooks";
import { Button } from "../ui/button.tsx";
import { maximisedPane } from "./layout.ts";

interface PaneProps {
  id: string;
  label: string;
  /** What goes along its top, in place of its label. */
  head?: ComponentChildren;
  children: ComponentChildren;
}

export function Pane({ id, label, head, children }: PaneProps) {
  const isMaximised = maximisedPane.value === id;
  const restore = () => {
    if (maximisedPane.peek() === id) maximisedPane.value = undefined;
  };
  useEffect(() => restore, []);
  return (
    <section id={`${id}-pane`} class={isMaximised ? "pane maximised" : "pane"} aria-label={label}>
      <div class="pane-head">
        {head ?? <h2>{label}</h2>}
        <Button
          id={`maximise-${id}`}
          class="maximise"
          kind="quiet"
          icon={isMaximised ? "restore" : "maximise"}
          label={isMaximised ? "Show every pane" : `Maximise: ${label}`}
          onClick={isMaximised ? restore : () => (maximisedPane.value = id)}
        />
      </div>
      {children}
    </section>
  );
}
