/** What `pseudo explain` says about a code, from the same pages. */

import { isDialect } from "../engine/dialects.ts";
import { nameOf } from "../programs/dialect-names.ts";
import { Listing } from "../reference/listing.tsx";
import { Markdown } from "../ui/markdown.tsx";

const pages = import.meta.glob<string>("../../../crates/pseudo/src/explain/*.md", {
  query: "?raw",
  import: "default",
  eager: true,
});

const entries = Object.values(pages).flatMap((page) => page.split(/^## /m).slice(1));

export function Explanation({ code }: { code: string }) {
  const entry = entries.find((it) => it.startsWith(`${code}\n`))?.slice(code.length) ?? "There is no more to say.";
  const example = (text: string, dialect: string) =>
    isDialect(dialect) ? (
      <figure>
        <Listing text={text} dialect={dialect} />
        <figcaption>{nameOf(dialect)}</figcaption>
      </figure>
    ) : undefined;
  return (
    <div id="explanation">
      <Markdown text={entry} code={example} />
      <small>
        Its code is <code>{code}</code>.
      </small>
    </div>
  );
}
