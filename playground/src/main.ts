/** Loads the module, and starts the page. */

import { App } from "./app.ts";
import { byId, notify } from "./dom.ts";
import { Engine, loadModule } from "./engine/engine.ts";
import { setting } from "./work/setting.ts";

function offerThemes(): void {
  const theme = setting("localStorage", "pseudo:theme");
  const { dataset } = document.documentElement;
  dataset.theme = theme.get() ?? "system";
  byId("theme").onclick = () => {
    const systemIsDark = matchMedia("(prefers-color-scheme: dark)").matches;
    const opposite = systemIsDark ? "light" : "dark";
    dataset.theme = dataset.theme === opposite ? "system" : opposite;
    theme.set(dataset.theme);
  };
}

async function main(): Promise<void> {
  offerThemes();
  const module = await loadModule();
  const analyst = new Engine(module);
  await new App(module, analyst, await analyst.call("dialects")).start();
  byId("app").inert = false;
}

main().catch((error: unknown) => {
  byId("status").textContent = "Not loaded";
  notify(`The playground could not start (${String(error)}). Reload the page, or try a newer browser.`);
});
