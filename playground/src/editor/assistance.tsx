/** Hover help, completion and search. */

import { acceptCompletion, autocompletion, type CompletionContext, completionKeymap } from "@codemirror/autocomplete";
import { searchKeymap } from "@codemirror/search";
import { type Extension, Prec } from "@codemirror/state";
import { hoverTooltip, keymap } from "@codemirror/view";
import { render } from "preact";
import { analyst } from "../engine/engines.ts";
import { Sentence } from "../ui/sentence.tsx";
import { workspace } from "../work/workspace.ts";
import { toOffsets, toPoint } from "./positions.ts";

export function assistance(): Extension {
  const hover = hoverTooltip(async ({ state: { doc } }, offset) => {
    const found = await analyst.call("hover", workspace.program.value, ...toPoint(doc, offset));
    if (!found) return null;
    const { from, to } = toOffsets(doc, found.range);
    const dom = Object.assign(document.createElement("div"), { className: "hover" });
    render(
      <>
        <code>{found.code}</code>
        {found.help && (
          <p>
            <Sentence text={found.help} />
          </p>
        )}
      </>,
      dom,
    );
    return { pos: from, end: to, above: true, create: () => ({ dom }) };
  });

  const complete = async (context: CompletionContext) => {
    if (!context.explicit && !context.matchBefore(/[\p{L}_][\p{L}\p{N}_]+$|[\p{L}\])]\.\p{L}?$/u)) return null;
    const { doc } = context.state;
    const { range, items } = await analyst.call("complete", workspace.program.value, ...toPoint(doc, context.pos));
    if (items.length === 0) return null;
    const options = items.map(({ label, detail, help }) => ({
      label,
      detail: detail ?? undefined,
      info: help ?? undefined,
    }));
    return { from: toOffsets(doc, range).from, options, validFor: /^[\p{L}\p{N}_]+$/u };
  };

  // Tab accepts, and Enter does not: a line often ends in a short name that a longer one begins with.
  const keys = [...completionKeymap.filter(({ key }) => key !== "Enter"), { key: "Tab", run: acceptCompletion }];
  return [
    hover,
    autocompletion({ override: [complete], icons: false, defaultKeymap: false, filterStrict: true }),
    Prec.highest(keymap.of(keys)),
    keymap.of(searchKeymap),
  ];
}
