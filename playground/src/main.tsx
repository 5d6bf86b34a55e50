/** Starts the page. The editor works at once, and what needs the module waits for it. */

import { effect } from "@preact/signals";
import { render } from "preact";
import { App } from "./frame/app.tsx";
import { handleKey } from "./frame/keys.ts";
import { LINKS } from "./frame/routes.ts";
import { keepForOffline } from "./offline/register.ts";
import { notify } from "./ui/notice.tsx";
import { listSaved } from "./work/store.ts";
import { workspace } from "./work/workspace.ts";

async function followLink(): Promise<void> {
  const { hash } = location;
  if (hash === workspace.companion.value?.fragment) return;
  try {
    await LINKS.find(({ matches }) => matches(hash))?.open(hash);
  } catch (error) {
    notify(`This link could not be opened (${String(error)}).`);
  }
}

if (listSaved().unreadable.length > 0) {
  notify("Some saved work cannot be read by this playground. It has been left as it is, under Open.");
}
workspace.open(workspace.recent());
void followLink().then(() => render(<App />, document.body));

keepForOffline();

effect(() => void (document.title = `${workspace.program.value.name} · pseudo`));
addEventListener("hashchange", () => void followLink());
addEventListener("keydown", handleKey);
addEventListener("beforeunload", (event) => workspace.isAtRisk.value && event.preventDefault());
