// Writes what the package holds besides its sources: the bundle, the languages' files and the licences.

import fs from "node:fs";
import path from "node:path";

import { buildSync } from "esbuild";

import { configuration } from "../src/language/configuration";
import { ANY_DIALECT, CIE, DIALECTS, languageOf } from "../src/language/dialects";
import { GRAMMARS } from "../src/language/grammar";

function writeJson(name: string, value: object): void {
  const patterns = (_: string, it: unknown) => (it instanceof RegExp ? { pattern: it.source, flags: it.flags } : it);
  fs.writeFileSync(`dist/${name}.json`, JSON.stringify(value, patterns));
}

function licenceOf(folder: string): string {
  const file = fs.readdirSync(folder).find((name) => /^licen[cs]e/i.test(name));
  if (!file) throw new Error(`${folder} has no licence file`);
  return `${path.basename(folder)}\n\n${fs.readFileSync(path.join(folder, file), "utf8")}`;
}

fs.rmSync("dist", { recursive: true, force: true });
const { metafile } = buildSync({
  entryPoints: ["src/extension.ts"],
  outfile: "dist/extension.js",
  bundle: true,
  minify: true,
  platform: "node",
  external: ["vscode"],
  metafile: true,
});

for (const [language, grammar] of GRAMMARS) {
  writeJson(`${language}.grammar`, grammar);
}
for (const dialect of DIALECTS) {
  writeJson(`${languageOf(dialect)}.configuration`, configuration(dialect));
}
writeJson(`${ANY_DIALECT}.configuration`, configuration(CIE));

const bundled = Object.keys(metafile.inputs).flatMap((file) => /.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(file) ?? []);
fs.writeFileSync("dist/THIRD-PARTY.txt", [...new Set(bundled)].map(licenceOf).join(`\n${"=".repeat(80)}\n`));
fs.copyFileSync("../../LICENSE", "LICENSE");
