/** Every test, in one process, so that each browser is started once. */

import { readdirSync } from "node:fs";

const files = readdirSync(new URL(".", import.meta.url)).filter((name) => name.endsWith(".test.ts"));
for (const file of files.sort()) await import(`./${file}`);
