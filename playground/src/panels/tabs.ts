/** The tabs beside the editor. */

import { byId } from "../dom.ts";

const NAMES = ["console", "trace", "python", "files"] as const;
type Name = (typeof NAMES)[number];

export class Tabs {
  current: Name = "console";
  onSelect: () => void = () => undefined;

  constructor() {
    NAMES.forEach((name, at) => {
      const tab = byId(`${name}-tab`);
      tab.onclick = () => this.select(name);
      tab.onkeydown = (event) => {
        const next = { ArrowLeft: at - 1, ArrowRight: at + 1, Home: 0, End: -1 }[event.key];
        const wanted = next === undefined ? undefined : NAMES.at(next % NAMES.length);
        if (!wanted) return;
        event.preventDefault();
        this.select(wanted);
        byId(`${wanted}-tab`).focus();
      };
    });
  }

  select(wanted: Name): void {
    this.current = wanted;
    for (const name of NAMES) {
      const tab = byId(`${name}-tab`);
      tab.setAttribute("aria-selected", String(name === wanted));
      tab.tabIndex = name === wanted ? 0 : -1;
      byId(`${name}-panel`).hidden = name !== wanted;
    }
    this.onSelect();
  }
}
