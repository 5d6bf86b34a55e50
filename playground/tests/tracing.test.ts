/** The trace tables. */

import { becomes, linkTo, scenario } from "./site.ts";

scenario("the trace table uses the run's input, can be narrowed, and grows with the steps", async (tab) => {
  const rows = () => tab.page.$$eval("#trace tr", (all) => all.map((row) => row.innerText.split("\t").join()));
  await tab.visit(linkTo("cie", "DECLARE A, B : INTEGER\nA ← 4\nINPUT B\nOUTPUT A * B"));
  await tab.click("#trace-tab");
  await tab.shows("#trace-note", /asks for input/);
  await tab.click("#run");
  await tab.answer("5");
  await tab.click("#trace-tab");
  await becomes(rows, ["Line,A,B,OUTPUT", "2,4,,", "3,,5,", "4,,,20"]);
  await tab.fill("#watch", "B");
  await becomes(rows, ["Line,B,OUTPUT", "3,5,", "4,,20"]);
  await tab.fill("#watch", "");
  await tab.breakAt(3);
  await tab.press("debug", /line 3$/);
  await becomes(rows, ["Line,A,OUTPUT", "2,4,"]);
});
