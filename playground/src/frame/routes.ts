/** What each fragment of the address leads to. To add a view or a kind of link, add it to its list. */

import type { ComponentType } from "preact";
import { lazy } from "../ui/lazy.tsx";
import { isLink } from "../work/link.ts";
import { openLink, withQuestions } from "../work/open.ts";

/** A page that is shown in place of the workbench, at `#id` and `#id/…`. Make its `View` with `lazy`. */
export interface View {
  id: string;
  title: string;
  View: ComponentType;
}

export const VIEWS: View[] = [
  { id: "practise", title: "Practise", View: lazy(async () => (await import("../practice/view.tsx")).PractiseView) },
  { id: "teach", title: "Teach", View: lazy(async () => (await import("../teaching/view.tsx")).TeachView) },
];

/** A fragment that opens a program in the workbench. `open` tells the visitor if it cannot. */
export interface Link {
  matches: (fragment: string) => boolean;
  open: (fragment: string) => Promise<unknown>;
}

export const LINKS: Link[] = [
  { matches: isLink, open: openLink },
  {
    matches: (fragment) => /^#(q\d+=|question\/)/.test(fragment),
    // The page is drawn without waiting for the marking module.
    open: (fragment) => Promise.resolve(void withQuestions((it) => it.openQuestionAt(fragment))),
  },
];

export function viewAt(fragment: string): View | undefined {
  return VIEWS.find(({ id }) => fragment.split("/")[0] === `#${id}`);
}
