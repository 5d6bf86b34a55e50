/** Builds the site again as `pseudo.html`: one file that holds everything, and works from disk. */

import { createHash } from "node:crypto";
import { readFile, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { build, type Plugin, type Rolldown } from "vite";

export const SINGLE_FILE = "single-file";

export function singleFile(): Plugin {
  return {
    name: SINGLE_FILE,
    apply: "build",
    async writeBundle({ dir = "" }) {
      const { output } = (await build({
        mode: SINGLE_FILE,
        logLevel: "error",
        build: {
          write: false,
          assetsInlineLimit: () => true,
          cssCodeSplit: false,
          modulePreload: false,
          rolldownOptions: { output: { codeSplitting: false } },
        },
      })) as Rolldown.RolldownOutput;
      await writeFile(join(dir, "pseudo.html"), await inlined(output));
    },
  };
}

async function inlined(output: Rolldown.RolldownOutput["output"]): Promise<string> {
  const only = (ending: string) => {
    const [file, ...others] = output.filter(({ fileName }) => fileName.endsWith(ending));
    if (!file || others.length > 0) throw new Error(`a single file needs exactly one ${ending}`);
    return file.type === "chunk" ? file.code : Buffer.from(file.source).toString();
  };
  const stray = output.find(({ fileName }) => !/\.(?:html|js|css|svg)$/.test(fileName));
  if (stray) throw new Error(`${stray.fileName} cannot go into a single file`);

  // HTML ends a script at `</script`, treats `<!--` specially, and rewrites these two characters.
  const script = only(".js")
    .replace(/<(?=\/script|!--)/gi, "\\x3C")
    .replaceAll("\0", "\\0")
    .replaceAll("\r", "\\r");
  const hash = createHash("sha256").update(script).digest("base64");
  const icon = await readFile(new URL("../src/frame/icon.svg", import.meta.url), "base64");
  return only(".html")
    .replace("script-src 'self'", `script-src 'sha256-${hash}'`)
    .replace("connect-src 'self'", "connect-src data:")
    .replace(" manifest-src 'self';", "")
    .replaceAll(" 'self'", "")
    .replace(/(<link rel="icon" href=")[^"]*/, `$1data:image/svg+xml;base64,${icon}`)
    .replace(/<link rel="stylesheet"[^>]*>/, () => `<style>${only(".css")}</style>`)
    .replace(/<script[^>]*><\/script>/, () => `<script type="module">${script}</script>`);
}
