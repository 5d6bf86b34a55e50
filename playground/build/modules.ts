/** Ships each WebAssembly module gzipped, since some hosts would not, and has the page ask for the main one at once. */

import { readFile } from "node:fs/promises";
import { basename } from "node:path";
import { promisify } from "node:util";
import { gzip } from "node:zlib";
import type { Plugin } from "vite";

const MAIN = "pseudo_wasm_bg";
/** By path, for the site and the single file. */
const packed = new Map<string, Buffer>();

/** With `isInline`, a module's address is the module itself. */
export function modules({ isInline }: { isInline: boolean }): Plugin {
  return {
    name: "modules",
    apply: "build",
    enforce: "pre",
    async load(id) {
      if (!id.endsWith(".wasm?url")) return undefined;
      const path = id.replace(/\?url$/, "");
      const source = packed.get(path) ?? (await promisify(gzip)(await readFile(path), { level: 9, memLevel: 9 }));
      packed.set(path, source);
      if (isInline) return `export default "data:application/octet-stream;base64,${source.toString("base64")}";`;
      // Not `.gz`, which some hosts unpack and some schools' filters refuse.
      const file = this.emitFile({ type: "asset", name: `${basename(path, ".wasm")}.bin`, source });
      return `export default import.meta.ROLLUP_FILE_URL_${file};`;
    },
    transformIndexHtml: {
      order: "post",
      handler(_, { bundle = {} }) {
        const main = Object.keys(bundle).filter((file) => file.includes(MAIN) && file.endsWith(".bin"));
        // The script is wanted first, as the editor works without the module.
        const attrs = { rel: "preload", as: "fetch", crossorigin: true, fetchpriority: "low" };
        return main.map((file) => ({ tag: "link", attrs: { ...attrs, href: `./${file}` }, injectTo: "head" }));
      },
    },
  };
}
