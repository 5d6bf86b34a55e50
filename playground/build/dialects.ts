/** Asks the module for the dialects as the site is built, so that the page knows them before the module arrives. */

import { readFile } from "node:fs/promises";
import type { Plugin } from "vite";
import type * as Module from "../module/pseudo_wasm.js";

const ID = "virtual:dialects";
const folder = new URL("../module/", import.meta.url);

export function dialects(): Plugin {
  return {
    name: "dialects",
    resolveId: (id) => (id === ID ? `\0${ID}` : undefined),
    async load(id) {
      if (id !== `\0${ID}`) return undefined;
      const module = (await import(new URL("pseudo_wasm.js", folder).href)) as typeof Module;
      module.initSync({ module: await readFile(new URL("pseudo_wasm_bg.wasm", folder)) });
      return `export default ${module.dialects()};`;
    },
  };
}
