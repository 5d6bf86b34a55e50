/** A row of tabs, and the panel of the one that is selected. A tab's ID ends in `-tab`, and its panel's in `-panel`. */

import type { ComponentChildren } from "preact";
import { useEffect } from "preact/hooks";
import "./tabs.css";

export interface Tab {
  id: string;
  title: string;
  badge?: ComponentChildren;
}

interface TabsProps {
  label: string;
  tabs: Tab[];
  selected: string;
  onSelect: (id: string) => void;
}

export function Tabs({ label, tabs, selected, onSelect }: TabsProps) {
  const button = (id: string) => document.getElementById(`${id}-tab`);
  useEffect(() => button(selected)?.scrollIntoView({ block: "nearest", inline: "nearest" }), [selected]);
  const move = (event: KeyboardEvent, at: number) => {
    const next = { ArrowLeft: at - 1, ArrowRight: at + 1, Home: 0, End: -1 }[event.key];
    const wanted = next === undefined ? undefined : tabs.at(next % tabs.length);
    if (!wanted) return;
    event.preventDefault();
    onSelect(wanted.id);
    button(wanted.id)?.focus();
  };
  return (
    <div role="tablist" aria-label={label}>
      {tabs.map(({ id, title, badge }, at) => (
        <button
          key={id}
          id={`${id}-tab`}
          type="button"
          role="tab"
          aria-selected={id === selected}
          aria-controls={id === selected ? `${id}-panel` : undefined}
          tabIndex={id === selected ? 0 : -1}
          onClick={() => onSelect(id)}
          onKeyDown={(event) => move(event, at)}
        >
          {title}
          {badge ? <span class="badge">{badge}</span> : null}
        </button>
      ))}
    </div>
  );
}

export function TabPanel({ id, children }: { id: string; children: ComponentChildren }) {
  return (
    <div key={id} id={`${id}-panel`} class="panel" role="tabpanel" aria-labelledby={`${id}-tab`} tabIndex={0}>
      {children}
    </div>
  );
}
