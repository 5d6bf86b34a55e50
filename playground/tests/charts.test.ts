/** The flowchart and the structure chart. */

import assert from "node:assert/strict";
import { becomes, linkTo, scenario } from "./site.ts";

const GREETING = `PROCEDURE Greet(Loud : BOOLEAN)
   IF Loud THEN
      OUTPUT "<b>HI</b>"
   ENDIF
ENDPROCEDURE
CALL Greet(TRUE)
OUTPUT "bye"`;

scenario(
  "the flowchart is lit as the program runs, and follows it into a call",
  async (tab) => {
    await tab.visit(linkTo("cie", GREETING));
    await tab.click("#chart-tab");
    await tab.press("debug", /line 6$/);
    await tab.shows("#chart .call.lit", /Greet\(TRUE\)/);
    await tab.press("into", /line 2$/);
    await tab.shows("#chart .decision.lit", /Loud/);
    await tab.press("into", /line 3$/);
    await tab.shows("#chart .input-output.lit", /"<b>HI<\/b>"/);
    await tab.isAccessible();
    await tab.press("into", /returning from line 5$/);
    await becomes(async () => (await tab.texts("#chart .terminator.lit")).length, 1);

    await tab.page.select("#routine", "structure");
    await tab.lists("#chart .module.lit", ["Greet"]);
    await tab.press("into", /line 7$/);
    await tab.lists("#chart .module.lit", ["Main program"]);
  },
  { firefox: true },
);

scenario(
  "a chart follows the text, and can be downloaded",
  async (tab) => {
    await tab.visit(linkTo("cie", "OUTPUT Lost"));
    await tab.click("#chart-tab");
    await tab.shows("#chart-panel", /Fix the program's errors/);
    await tab.replaceText("OUTPUT 42");
    await tab.shows("#chart .input-output", /42/);
    await tab.isAccessible();
    for (const [format, name, content] of [
      ["svg", "Main program.svg", /^<svg [^]*42/],
      ["mermaid", "Main program.mmd", /flowchart[^]*42/],
    ] as const) {
      await tab.click("#save-chart");
      const file = await tab.download(() => tab.click(`#download-${format}`));
      assert.equal(file.name, name);
      assert.match(file.bytes.toString(), content);
    }
  },
  { screen: "phone", isDark: true },
);
