/** A row of tabs, and the panel of the one that is selected. A tab's ID ends in `-tab`, and its panel's in `-panel`. */

import { useSignal } from "@preact/signals";
import type { ComponentChildren } from "preact";
import { useEffect, useRef } from "preact/hooks";
import { Button } from "./button.tsx";
import { Menu } from "./menu.tsx";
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
  const list = useRef<HTMLDivElement>(null);
  const isCut = useSignal(false);
  useEffect(() => {
    const measure = () => (isCut.value = (list.current?.scrollWidth ?? 0) > (list.current?.clientWidth ?? 0) + 1);
    // Not at once, as the menu's button resizes the list.
    const observer = new ResizeObserver(() => requestAnimationFrame(measure));
    if (list.current) observer.observe(list.current);
    return () => observer.disconnect();
  }, [tabs.length]);
  useEffect(() => {
    // `scrollIntoView` would also scroll a page that has the playground in a frame.
    const { offsetLeft = 0, offsetWidth = 0 } = button(selected) ?? {};
    list.current?.scrollTo(offsetLeft + (offsetWidth - list.current.clientWidth) / 2, 0);
  }, [selected, isCut.value]);
  const move = (event: KeyboardEvent, at: number) => {
    const next = { ArrowLeft: at - 1, ArrowRight: at + 1, Home: 0, End: -1 }[event.key];
    const wanted = next === undefined ? undefined : tabs.at(next % tabs.length);
    if (!wanted) return;
    event.preventDefault();
    onSelect(wanted.id);
    button(wanted.id)?.focus();
  };
  return (
    <>
      <div ref={list} role="tablist" aria-label={label}>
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
      {isCut.value && (
        <Menu id={`more-${tabs[0]?.id}`} icon="down" label={`${label}, as a list`}>
          {tabs.map(({ id, title }) => (
            <Button class="item" isPressed={id === selected} onClick={() => onSelect(id)}>
              {title}
            </Button>
          ))}
        </Menu>
      )}
    </>
  );
}

export function TabPanel({ id, children }: { id: string; children: ComponentChildren }) {
  return (
    <div key={id} id={`${id}-panel`} class="panel" role="tabpanel" aria-labelledby={`${id}-tab`} tabIndex={0}>
      {children}
    </div>
  );
}
