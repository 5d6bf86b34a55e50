import assert from "node:assert/strict";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { after, test } from "node:test";

import { findBinary } from "../src/binary";

const root = fs.mkdtempSync(path.join(os.tmpdir(), "pseudo-"));
after(() => fs.rmSync(root, { recursive: true }));

function install(folder: string, version = "pseudo 1.0.0", mode = 0o755): string {
  const file = path.join(root, folder, "pseudo");
  fs.mkdirSync(path.dirname(file), { recursive: true });
  fs.writeFileSync(file, `#!/bin/sh\necho ${version}\n`, { mode });
  return file;
}

const [chosen, bundled, onPath] = [install("chosen"), install("bin", undefined, 0o644), install("path")];
const PATH = [install("other", "pseudo version 1.9"), onPath].map((it) => path.dirname(it)).join(path.delimiter);

test("the setting comes first, then the bundled command, then PATH", async () => {
  assert.equal(await findBinary(chosen, root, PATH), chosen);
  assert.equal(await findBinary("pseudo", root, PATH), onPath);
  assert.equal(await findBinary("", root, PATH), bundled);
  assert.equal(await findBinary("", path.join(root, "bare"), PATH), onPath);
});

test("a wrong setting is not passed over", async () => {
  assert.equal(await findBinary(path.join(root, "missing"), root, PATH), undefined);
});

test("the working folder never supplies the command", async () => {
  process.chdir(path.dirname(chosen));
  assert.equal(await findBinary("./pseudo", root, PATH), undefined);
  assert.equal(await findBinary("pseudo", root, `.${path.delimiter}`), undefined);
});
