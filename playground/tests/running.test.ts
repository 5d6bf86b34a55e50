/** Run, Stop, input, files and limits. */

import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { becomes, linkTo, scenario } from "./site.ts";

for (const dialect of ["avp", "kpcn", "arrow", "colon", "cie"]) {
  scenario(
    `each ${dialect} example prints what its file expects`,
    async (tab) => {
      await tab.visit();
      const folder = new URL(`../../examples/${dialect}/`, import.meta.url);
      await tab.pickDialect(dialect);
      for (const file of readdirSync(folder)) {
        const source = readFileSync(new URL(file, folder), "utf8");
        const expectations = [...source.matchAll(/^(?:\/\/|##) (input|output|write): ?(.*)$/gm)];
        const title = file
          .replace(/\..*/, "")
          .replaceAll("-", " ")
          .replace(/^./, (it) => it.toUpperCase());
        await tab.click("#examples");
        await tab.click(`.example-group:first-child b::-p-text(${title})`);
        await tab.shows("#status", "");
        await tab.click("#run");
        let output = "";
        for (const [, kind, text = ""] of expectations) {
          if (kind === "input") await tab.answer(text);
          else output += kind === "write" ? (JSON.parse(text) as string) : `${text}\n`;
        }
        await tab.shows("#status", "Finished");
        await tab.prints(output);
        await tab.page.focus(".cm-content");
        await tab.keys("Control+End");
        assert.doesNotMatch((await tab.texts(".cm-line")).join("\n"), /^(\/\/|##) (input|output|write):/m);
      }
    },
    { firefox: dialect === "cie" },
  );
}

scenario(
  "an endless loop leaves the editor working, and Stop keeps its open file",
  async (tab) => {
    const text = 'OPENFILE "log.txt" FOR WRITE\nWRITEFILE "log.txt", "begun"\nOUTPUT "off"\nWHILE TRUE\nENDWHILE';
    await tab.holdLongTimers();
    await tab.visit(linkTo("cie", text));
    await tab.press("run", "Running…");
    await tab.prints("off\n");
    await tab.replaceText("OUTPUT Nowhere");
    await tab.shows("#problems", /Nowhere/);
    await tab.press("stop", "Stopped");
    await tab.shows("#output .note", "Stopped at line 4.");
    await tab.click("#files-tab");
    assert.equal(await tab.value("#file-text"), "begun\n");
  },
  { firefox: true },
);

scenario("a loop that goes on in silence is pointed out, with the values that it tests", async (tab) => {
  await tab.visit(linkTo("cie", "Level <- 1\nWHILE Level > 0\nLevel <- Level * 1\nENDWHILE"));
  await tab.press("run", "Running…");
  await tab.shows("#output .log", /^Line 2: .* Level > 0, where Level is 1/);
  await tab.press("stop", "Stopped");
});

scenario("a worker that never hears Stop is replaced", async (tab) => {
  await tab.page.evaluateOnNewDocument("URL.revokeObjectURL = () => {}");
  await tab.visit(linkTo("cie", 'OUTPUT "off"\nWHILE TRUE\nENDWHILE'));
  await tab.click("#run");
  await tab.prints("off\n");
  await tab.press("stop", "Stopped");
  await tab.shows("#output .note", "Stopped.");
  await tab.replaceText("OUTPUT 6 * 7");
  await tab.press("run", "Finished");
  await tab.prints("42\n");
});

scenario("the console keeps only the end of a long output", async (tab) => {
  await tab.visit(linkTo("cie", "DECLARE N : INTEGER\nFOR N <- 1 TO 200000\nOUTPUT N\nNEXT N"));
  await tab.press("run", "Finished");
  await tab.prints(/199999\n200000\n$/);
  assert((await tab.texts("#output")).join("").length <= 50_000);
  await tab.shows("#output-cut", /Earlier output/);
});

scenario("runaway output, memory and recursion each meet a limit", async (tab) => {
  const runaways = {
    "output-limit": `WHILE TRUE\nOUTPUT "${"x".repeat(500)}"\nENDWHILE`,
    "memory-limit": 'DECLARE S : STRING\nS <- "x"\nWHILE TRUE\nS <- S & S\nENDWHILE',
    "depth-limit": "PROCEDURE Dive()\nCALL Dive()\nENDPROCEDURE\nCALL Dive()",
  };
  for (const [code, text] of Object.entries(runaways)) {
    await tab.visit(linkTo("cie", text));
    await tab.press("run", "Failed");
    await tab.failsWith(code);
  }
});

scenario("the deepest nesting runs in every dialect, and deeper is an ordinary error", async (tab) => {
  const sum = (depth: number) => `${"(1 + ".repeat(depth)}1${")".repeat(depth)}`;
  const programs = [
    ["cie", `${"IF TRUE THEN\n".repeat(199)}OUTPUT ${sum(199)}\n${"ENDIF\n".repeat(199)}`],
    ["avp", `print(${sum(199)})`],
    ["kpcn", `PRINT(${sum(199)})`],
    ["arrow", `print(${sum(199)})`],
    ["colon", `log ${sum(199)}`],
  ] as const;
  for (const [dialect, text] of programs) {
    await tab.visit(linkTo(dialect, text));
    await tab.click("#run");
    await tab.shows("#output", /^200\n/);
    await tab.click("#python-tab");
    await tab.shows("#python, #python-note", /print|nested/);
    await tab.shows("#notice", "");
  }
  await tab.visit(linkTo("cie", `OUTPUT ${sum(5000)}`));
  await tab.press("run", "Cannot run");
  await tab.shows("#errors", /nested more than 200 deep/);
});

scenario("a failure is explained, and its line is lit", async (tab) => {
  await tab.visit(linkTo("cie", "DECLARE N : INTEGER\nINPUT N\nOUTPUT 1 / N"));
  await tab.click("#run");
  await tab.answer("0");
  await tab.failsWith("division-by-zero");
  await tab.shows(".line-failed", "OUTPUT 1 / N");
});

scenario("a wait for input can be ended or stopped", async (tab) => {
  await tab.visit(linkTo("cie", "DECLARE N : INTEGER\nINPUT N"));
  await tab.press("run", "Waiting for input");
  await tab.press("end-input", "Failed");
  await tab.press("run", "Waiting for input");
  await tab.press("stop", "Stopped");
  await tab.lists("#input", []);
});

scenario("a line that is entered while the run is busy answers its next request", async (tab) => {
  await tab.visit(linkTo("cie", "DECLARE A, B : INTEGER\nINPUT A\nINPUT B\nOUTPUT A - B"));
  await tab.press("run", "Waiting for input");
  await tab.page.$eval("input#input", (field) => {
    for (field.value of ["9", "2"]) field.form?.requestSubmit();
  });
  await tab.prints("7\n");
});

scenario("a program appends to a file from the panel, which survives a reload", async (tab) => {
  await tab.visit(linkTo("cie", 'OPENFILE "a.txt" FOR APPEND\nWRITEFILE "a.txt", "two"\nCLOSEFILE "a.txt"'));
  await tab.click("#files-tab");
  await tab.fill("#file-name", "a.txt");
  await tab.keys("Enter");
  await tab.page.waitForSelector("#file-text:focus");
  await tab.type("one\n");
  await tab.press("run", "Finished");
  await tab.reload();
  await tab.click("#files-tab");
  await becomes(() => tab.value("#file-text"), "one\ntwo\n");
});

scenario("markup in a program, its output and its files stays text", async (tab) => {
  const markup = "<img src=x class=injected>";
  await tab.visit(linkTo("cie", `DECLARE S : STRING\nS <- "${markup}"\nOUTPUT S`, { [markup]: markup }));
  await tab.press("debug", /^Step 1,/);
  await tab.press("continue", "Finished");
  await tab.prints(`${markup}\n`);
  for (const panel of ["trace", "python", "files", "variables"]) {
    await tab.click(`#${panel}-tab`);
    await tab.shows(`#${panel}-panel`, new RegExp(markup));
  }
  assert.deepEqual(await tab.texts(".injected"), []);
});

scenario("the page's policy allows no other origin, and a run fetches nothing", async (tab) => {
  await tab.visit(linkTo("cie", "OUTPUT 1"));
  const policy = await tab.attribute('meta[http-equiv="Content-Security-Policy"]', "content");
  assert.match(policy, /^default-src 'none';/);
  const sources = policy.split(";").flatMap((directive) => directive.trim().split(" ").slice(1));
  const local = ["'none'", "'self'", "'wasm-unsafe-eval'", "'unsafe-inline'", "blob:", "data:"];
  assert.deepEqual(
    sources.filter((source) => !local.includes(source)),
    [],
  );

  const fetched: string[] = [];
  tab.page.on("request", (request) => fetched.push(request.url()));
  await tab.press("run", "Finished");
  // The browser asks for the icon and the manifest when it likes.
  assert.deepEqual(
    fetched.filter((url) => url.startsWith("http") && !/\.(svg|webmanifest)$/.test(url)),
    [],
  );
});

scenario("a program imports one of its files", async (tab) => {
  await tab.visit(linkTo("arrow", '@import "./greet.arrow" to greet\nprint(2)', { "greet.arrow": "print(1)" }));
  await tab.press("run", "Finished");
  await tab.prints("1\n2\n");
});
