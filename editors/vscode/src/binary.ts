// Finds the `pseudo` command. It never looks in the working folder, which may be a stranger's.

import { execFile } from "node:child_process";
import fs from "node:fs/promises";
import os from "node:os";
import path from "node:path";
import { promisify } from "node:util";

const SUFFIX = process.platform === "win32" ? ".exe" : "";

/** The setting's if there is one, or else the bundled one, or else the first on `PATH`. */
export async function findBinary(setting: string, extension: string, PATH = process.env.PATH ?? "") {
  const onPath = (name: string) =>
    PATH.split(path.delimiter).map((folder) => path.join(folder, path.extname(name) ? name : name + SUFFIX));
  let candidates: string[];
  if (setting === "") {
    const bundled = path.join(extension, "bin", `pseudo${SUFFIX}`);
    // Unpacking an extension can lose the permission to execute.
    await fs
      .access(bundled, fs.constants.X_OK)
      .catch(() => fs.chmod(bundled, 0o755))
      .catch(() => undefined);
    candidates = [bundled, ...onPath("pseudo")];
  } else if (setting === path.basename(setting)) {
    candidates = onPath(setting);
  } else {
    candidates = [setting.replace(/^~(?=[\\/])/, () => os.homedir())];
  }
  for (const candidate of candidates) {
    if (path.isAbsolute(candidate) && (await isPseudo(candidate))) return candidate;
  }
  return undefined;
}

/** It may be missing, built for another system, or another program of the same name. */
function isPseudo(file: string): Promise<boolean> {
  const ask = async () => (await promisify(execFile)(file, ["--version"], { timeout: 30_000 })).stdout;
  return ask().then(
    (version) => /^pseudo \d/.test(version),
    () => false,
  );
}
