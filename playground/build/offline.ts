/** Adds the manifest and the service worker, with which the site installs and works offline. */

import { createHash } from "node:crypto";
import { readFile, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { type Plugin, transformWithOxc } from "vite";
import type { Release } from "../src/offline/protocol.ts";

const SOURCE = new URL("../service-worker/main.ts", import.meta.url);
const MANIFEST = "manifest.webmanifest";

export function offline(): Plugin {
  return {
    name: "offline",
    apply: "build",
    transformIndexHtml: {
      order: "post",
      handler: () => [{ tag: "link", attrs: { rel: "manifest", href: `./${MANIFEST}` }, injectTo: "head" }],
    },
    async writeBundle({ dir = "" }, bundle) {
      const files = Object.keys(bundle)
        .filter((file) => file.startsWith("assets/"))
        .sort();
      const page = await readFile(join(dir, "index.html"), "utf8");
      const id = createHash("sha256")
        .update([page, ...files].join())
        .digest("hex")
        .slice(0, 16);
      const { code } = await transformWithOxc(await readFile(SOURCE, "utf8"), "main.ts");
      const release = JSON.stringify({ id, page, files } satisfies Release);
      await writeFile(
        join(dir, "service-worker.js"),
        `const RELEASE = ${release};\n${code.replace(/^export \{\};$/m, "")}`,
      );
      await writeFile(join(dir, MANIFEST), JSON.stringify(manifest(files)));
    },
  };
}

function manifest(files: string[]): object {
  return {
    name: "pseudo",
    description: "Write, run, trace and practise pseudocode.",
    start_url: ".",
    display: "standalone",
    background_color: "#f1f2f7",
    theme_color: "#4f46e5",
    icons: files
      .filter((file) => /\/icon-.*\.svg$/.test(file))
      .map((src) => ({ src, sizes: "any", type: "image/svg+xml" })),
  };
}
