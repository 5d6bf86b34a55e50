import { defineConfig } from "vite";
import { dialects } from "./build/dialects.ts";
import { modules } from "./build/modules.ts";
import { offline } from "./build/offline.ts";
import { SINGLE_FILE, singleFile } from "./build/single-file.ts";

export default defineConfig(({ mode }) => ({
  // Relative addresses, so that the site works in any folder of any host.
  base: "./",
  plugins: [dialects(), modules({ isInline: mode === SINGLE_FILE }), mode !== SINGLE_FILE && [offline(), singleFile()]],
  build: {
    modulePreload: { polyfill: false },
    reportCompressedSize: false,
    chunkSizeWarningLimit: 600,
    rolldownOptions: { checks: { pluginTimings: false } },
  },
  server: { fs: { allow: [".."] } },
}));
