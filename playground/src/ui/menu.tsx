/** A button that drops down a small sheet of controls. Pressing one of class `item` closes it. */

import type { ComponentChildren } from "preact";
import { Button, type ButtonProps } from "./button.tsx";
import { Icon } from "./icon.tsx";
import "./overlays.css";

const MARGIN = 8;

export function Menu({ text, children, ...button }: ButtonProps & { id: string; text?: ComponentChildren }) {
  const id = `${button.id}-menu`;
  const place = (sheet: HTMLElement) => {
    const { left = 0, bottom = 0 } = document.getElementById(button.id)?.getBoundingClientRect() ?? {};
    sheet.style.setProperty("--left", `${Math.max(left, MARGIN)}px`);
    sheet.style.setProperty("--top", `${bottom + MARGIN / 2}px`);
  };
  return (
    <>
      <Button kind="quiet" {...button} popoverTarget={id}>
        {text && (
          <>
            {text}
            <Icon name="down" />
          </>
        )}
      </Button>
      <div
        id={id}
        class="menu"
        popover="auto"
        onBeforeToggle={(event) => place(event.currentTarget)}
        onClick={({ target, currentTarget }) => (target as Element).closest(".item") && currentTarget.hidePopover()}
      >
        {children}
      </div>
    </>
  );
}
