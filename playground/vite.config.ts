import { defineConfig } from "vite";

export default defineConfig({
  // Relative addresses, so that the site works in any folder of any host.
  base: "./",
  build: { modulePreload: { polyfill: false } },
  server: { fs: { allow: [".", "../examples"] } },
});
