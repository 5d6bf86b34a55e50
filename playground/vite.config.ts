import { defineConfig } from "vite";
import { dialects } from "./build/dialects.ts";

export default defineConfig({
  // Relative addresses, so that the site works in any folder of any host.
  base: "./",
  plugins: [dialects()],
  build: { modulePreload: { polyfill: false } },
  server: { fs: { allow: [".."] } },
});
