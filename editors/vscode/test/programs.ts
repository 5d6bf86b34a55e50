// The project's own programs, as material for tests.

import fs from "node:fs";
import path from "node:path";

import type { Dialect } from "../src/language/dialects";

/** Each file of a dialect under a folder of the project, as its path and its text. */
export function programs({ name }: Dialect, folder: "examples" | "conformance"): [string, string][] {
  const root = path.join(__dirname, "../../..", folder, name);
  return fs
    .readdirSync(root, { recursive: true, encoding: "utf8" })
    .filter((file) => file.endsWith(`.${name}`))
    .sort()
    .map((file) => [file, fs.readFileSync(path.join(root, file), "utf8")]);
}
