/** Cards: things to choose from, in a grid. */

import type { ComponentChildren } from "preact";
import "./card.css";

export function Cards({ children }: { children: ComponentChildren }) {
  return <div class="cards">{children}</div>;
}

export function Card({
  title,
  onClick,
  children,
}: {
  title: string;
  onClick: () => unknown;
  children?: ComponentChildren;
}) {
  return (
    <button type="button" class="card" onClick={() => void onClick()}>
      <b>{title}</b>
      {children}
    </button>
  );
}

interface EntryProps {
  title: string;
  detail: ComponentChildren;
  isSelected?: boolean;
  onClick?: () => unknown;
  /** The buttons at its end. */
  children?: ComponentChildren;
}

/** One row of a `<ul>` of things to open. */
export function Entry({ title, detail, isSelected, onClick, children }: EntryProps) {
  const Name = onClick ? "button" : "span";
  return (
    <li class={isSelected ? "entry selected" : "entry"}>
      <Name class="entry-name" onClick={onClick}>
        <b>{title}</b>
        <small>{detail}</small>
      </Name>
      {children}
    </li>
  );
}
