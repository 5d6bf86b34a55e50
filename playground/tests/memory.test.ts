/** How the debugger draws frames, objects and directives. */

import assert from "node:assert/strict";
import { becomes, linkTo, scenario, type Tab } from "./site.ts";

async function finish(tab: Tab, dialect: string, text: string): Promise<void> {
  await tab.visit(linkTo(dialect, text));
  await tab.press("debug", /^Step 1,/);
  await tab.press("continue", "Finished");
}

function rows(tab: Tab): Promise<string[]> {
  return tab.page.$$eval(".grid tr", (all) => all.map((row) => [...row.cells].map((it) => it.textContent).join()));
}

/** The text of the box at whose edge each arrow ends. */
function arrowTargets(tab: Tab, boxes: string): Promise<(string | undefined)[]> {
  return tab.page.$$eval(
    ".arrow",
    (arrows, boxes) =>
      (arrows as SVGPathElement[]).map((arrow) => {
        const tip = arrow.getPointAtLength(arrow.getTotalLength());
        const { x, y } = new DOMPoint(tip.x, tip.y).matrixTransform(arrow.getScreenCTM() ?? undefined);
        return [...document.querySelectorAll(boxes)].find((box) => {
          const { left, right, top, bottom } = box.getBoundingClientRect();
          return x > left - 1 && x < right + 1 && y > top - 1 && y < bottom + 1;
        })?.textContent;
      }),
    boxes,
  );
}

scenario(
  "shared objects are drawn once, with an arrow from each reference",
  async (tab) => {
    const text = `CLASS Pal:
    ATTR id
    ATTR pal
a = Pal()
a.pal = Pal()
a.pal.pal = a
b = a
a.pal.id = 2
b.id = 1`;
    await finish(tab, "kpcn", text);
    await tab.lists(".object-title", ["Pal a, b", "Pal "]);
    const first = "Pal a, bid1pal";
    await becomes(() => arrowTargets(tab, ".apart"), [first, first, "Pal id2pal", first]);
    await tab.lists(".box.written", ["1"]);
    await tab.isAccessible();
  },
  { firefox: true },
);

scenario("a pointer and a BYREF parameter lead to their cells", async (tab) => {
  const text = `TYPE Finger = ^INTEGER
DECLARE Row : ARRAY[1:2] OF INTEGER
DECLARE F : Finger
PROCEDURE Fill(BYREF N : INTEGER)
   N ← 8
ENDPROCEDURE
Row[1] ← 7
F ← ^Row[1]
CALL Fill(Row[2])`;
  await tab.visit(linkTo("cie", text));
  await tab.breakAt(6);
  await tab.press("debug", /returning from line 6$/);
  await tab.lists(".link .box", ["to Row[1]", "8same as Row[2]"]);
  await becomes(() => arrowTargets(tab, ".strip .box"), ["7", "8"]);
});

scenario("a tree's children hang under it, and a list's nodes follow in a line", async (tab) => {
  const text = `CLASS Fork:
    ATTR left
    ATTR right
CLASS Link:
    ATTR rest
root = Fork()
root.left = Fork()
root.right = Fork()
last = Link()
head = Link()
head.rest = last`;
  await finish(tab, "kpcn", text);
  await tab.lists(".branches .object-title", ["Fork ", "Fork "]);
  await tab.lists("#objects > .chain .object-title", ["Link head", "Link last"]);
});

scenario("arrays of records, grids and lists of lists are tables", async (tab) => {
  const text = `TYPE Seat
   DECLARE Name : STRING
   DECLARE Paid : BOOLEAN
ENDTYPE
DECLARE Seats : ARRAY[1:2] OF Seat
DECLARE G : ARRAY[0:1, 1:2] OF INTEGER
Seats[2].Name ← "Io"
G[1, 1] ← 0`;
  await finish(tab, "cie", text);
  await becomes(
    () => rows(tab),
    [",Name,Paid", "1,no value,no value", '2,"Io",no value', ",1,2", "0,no value,no value", "1,0,no value"],
  );
  await tab.isAccessible();
  await finish(tab, "avp", "g = [[1, 2], [300]]\nrow = g[1]");
  await becomes(() => rows(tab), [",0,1", "0,1,2", "1,300,"]);
  await becomes(async () => (await arrowTargets(tab, "tbody tr")).at(-1), "1300");
});

scenario(
  "reads, comparisons and writes each have a line of their own, and are named",
  async (tab) => {
    const text =
      "DECLARE I, Lost : INTEGER\nDECLARE B : BOOLEAN\nDECLARE A : ARRAY[1:2] OF INTEGER\nI ← 1\nA[1] ← 9\nB ← A[I] > Lost";
    await finish(tab, "cie", text);
    await tab.lists("#last-step p > *", ["After line 6", "compared Lost, A[1]", "wrote B", "read I"]);
    await tab.lists(".box.compared", ["no value, so 0", "9"]);
    const line = (access: string) => tab.page.$eval(`.box.${access}`, (box) => getComputedStyle(box).outlineStyle);
    assert.deepEqual(await Promise.all(["read", "compared", "written"].map(line)), ["dotted", "double", "solid"]);
    await tab.isAccessible();
  },
  { isDark: true },
);

scenario(
  "what changed is scrolled into view",
  async (tab) => {
    await finish(tab, "cie", "TYPE R\n   DECLARE X : INTEGER\nENDTYPE\nDECLARE A : ARRAY[1:900] OF R\nA[700].X ← 5");
    await tab.hasInView(".box.written");
    await tab.lists("tr:has(.written) > th", ["700"]);
  },
  { screen: "projector" },
);

scenario("marks light the table's cells, in colours that are only colours", async (tab) => {
  const text = `other = [0, 0, 0]
@init<table> piles = [7, 8, 9]
at = 1
@mark<at, outline, "teal"> print(1)
@mark<2, highlight, "url(x.png)"> print(2)
print(3)`;
  await tab.visit(linkTo("avp", text));
  await tab.breakAt(6);
  await tab.press("debug", /line 6$/);
  await tab.lists(".mark-outline", ["8"]);
  await tab.lists(".mark-names", ["at"]);
  assert.match(await tab.page.$eval(".mark-outline", (cell) => getComputedStyle(cell).boxShadow), /0, 128, 128/);
  await tab.lists(".mark-highlight", ["9"]);
  assert.equal(await tab.attribute(".mark-highlight", "style"), "");
  await tab.isAccessible();
});

scenario("every effect is drawn, and moves unless the visitor prefers stillness", async (tab) => {
  const text = `@init<table> row = [7, 8, 9]
@swap<0, 2> swap(row[0], row[2])
@insert<1, 5> row[1] = 5
@delete<0> row[0] = 0
@update row[2] = 6
@sort print(row)`;
  const expected = { swap: ["9", "7"], insert: ["5"], delete: ["0"], update: ["6"], sort: ["0", "5", "6"] };
  await tab.visit(linkTo("avp", text));
  await tab.page.evaluate(`{
    const { animate } = Element.prototype;
    globalThis.moved = 0;
    Element.prototype.animate = function (...all) { moved++; return animate.apply(this, all); };
  }`);
  for (const value of ["no-preference", "reduce"]) {
    await tab.page.emulateMediaFeatures([{ name: "prefers-reduced-motion", value }]);
    await tab.press("debug", /^Step 1,/);
    await tab.press("into", /^Step 2,/);
    for (const [name, cells] of Object.entries(expected)) {
      await tab.click("#into");
      await tab.lists(`[data-effect="${name}"]`, cells);
      await tab.lists("[data-effect]", cells);
    }
    assert.equal(await tab.page.evaluate("moved"), 8);
  }
});
