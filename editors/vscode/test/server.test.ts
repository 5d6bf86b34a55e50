import assert from "node:assert/strict";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { after, before, test } from "node:test";
import { pathToFileURL } from "node:url";

import * as lsp from "vscode-languageserver-protocol/node";

import { contributes } from "../package.json";
import { Editor } from "./editor";

const editor = new Editor();
const { connection } = editor;
const folder = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), "pseudo é ")));
const uriOf = (name: string) => pathToFileURL(path.join(folder, name)).href;
const options = { tabSize: 4, insertSpaces: true };
const codes = (diagnostics: lsp.Diagnostic[]) => diagnostics.map(({ code }) => code);
let capabilities: lsp.ServerCapabilities;

before(async () => {
  capabilities = await editor.initialize();
});

after(async () => {
  fs.rmSync(folder, { recursive: true });
  assert.equal(await editor.leave(), 0);
});

test("a quick fix lands in place after a byte-order mark, an arrow and an emoji", async () => {
  const text = '\uFEFFDECLARE Title : STRING\r\nTitle ← "a"\r\nTitle ← "😀" & Titel\r\n';
  const file = await editor.open(uriOf("fix.cie"), text);
  const [problem] = file.diagnostics;
  assert(problem);
  assert.equal(problem.code, "unknown-name");
  assert.equal(file.document.getText(problem.range), "Titel");

  const actions = await connection.sendRequest(lsp.CodeActionRequest.type, {
    textDocument: file.textDocument,
    range: problem.range,
    context: { diagnostics: [problem] },
  });
  const [action] = actions as lsp.CodeAction[];
  const fixed = file.edited(action?.edit?.changes?.[file.document.uri]);
  assert.equal(fixed, text.replace("Titel", "Title"));
  assert.deepEqual(await editor.change(file.document.uri, fixed), []);
});

// Each defines `twice`, and ends in an unfinished call of it.
const programs = {
  avp: "fun twice(n):\n    return n*2\nend fun\nprint(twice(",
  kpcn: "FUNCTION twice(n):\n    RETURN n*2\nPRINT(twice(",
  arrow: "def twice(n: int) -> int:\n    return n*2\nprint(twice(",
  colon: "int twice(int n) {\n    return n*2\n}\nlog (twice(",
  cie: "FUNCTION twice(n : INTEGER) RETURNS INTEGER\n   RETURN n*2\nENDFUNCTION\nOUTPUT (twice(",
};

for (const [dialect, text] of Object.entries(programs)) {
  test(`every feature works on half-typed ${dialect}`, async () => {
    const language = `pseudo-${dialect}`;
    assert(contributes.languages.some(({ id }) => id === language));
    const file = await editor.open(`untitled:${dialect}`, text, language);
    const { textDocument } = file;
    assert.equal(file.diagnostics[0]?.severity, lsp.DiagnosticSeverity.Error);

    const hover = await connection.sendRequest(lsp.HoverRequest.type, file.after("twi"));
    assert.match((hover?.contents as lsp.MarkupContent).value, /twice\(.*n.*\)/);

    const found = await connection.sendRequest(lsp.DefinitionRequest.type, file.after("twi"));
    assert.equal(file.document.offsetAt((found as lsp.Location).range.start), text.indexOf("twice"));

    const items = await connection.sendRequest(lsp.CompletionRequest.type, file.after("twi"));
    assert.equal((items as lsp.CompletionItem[])[0]?.label, "twice");

    const help = await connection.sendRequest(lsp.SignatureHelpRequest.type, file.after("twice("));
    assert.match(String(help?.signatures[0]?.parameters?.[0]?.label), /^(int )?n\b/);

    const symbols = await connection.sendRequest(lsp.DocumentSymbolRequest.type, { textDocument });
    assert.deepEqual(symbols?.map(({ name, kind }) => [name, kind]), [["twice", lsp.SymbolKind.Function]]);

    const format = () => connection.sendRequest(lsp.DocumentFormattingRequest.type, { textDocument, options });
    assert.equal(await format(), null);
    const whole = await editor.open(textDocument.uri, `${text}4))`, language);
    assert.equal(whole.edited(await format()), `${text.replace("*", " * ").replace(/^ +/m, "    ")}4))\n`);

    const renaming = await connection.sendRequest(lsp.RenameRequest.type, { ...whole.after("twi"), newName: "doubled" });
    assert.equal(whole.edited(renaming?.changes?.[textDocument.uri]), `${text.replaceAll("twice", "doubled")}4))`);
  });
}

test("semantic tokens cover the right text", async () => {
  const { document, textDocument } = await editor.open(uriOf("colours.cie"), '\uFEFFS ← "😀" & CHR(7)\r\n// é');
  const tokens = await connection.sendRequest(lsp.SemanticTokensRequest.type, { textDocument });
  const data = tokens?.data ?? [];
  const seen = [];
  for (let line = 0, character = 0; data.length > 0; ) {
    const [down = 0, along = 0, length = 0, type = 0] = data.splice(0, 5);
    line += down;
    character = down > 0 ? along : character + along;
    const text = document.getText(lsp.Range.create(line, character, line, character + length));
    seen.push(`${capabilities.semanticTokensProvider?.legend.tokenTypes[type]} ${text}`);
  }
  assert.deepEqual(seen, ["variable S", "operator ←", 'string "😀"', "operator &", "function CHR", "number 7", "comment // é"]);
});

test("the text decides the dialect when nothing else does", async () => {
  const file = await editor.open(uriOf("work.pseudo"), "DECLARE N : INTEGER\nN ← 1\nOUTPUT Missing\n", "pseudo");
  assert.deepEqual(codes(file.diagnostics), ["unknown-name"]);
  const [unclear] = (await editor.open(uriOf("note.txt"), "Bring a pencil.")).diagnostics;
  assert.match(JSON.stringify(unclear), /has not been checked/);
});

test("imports are followed, on disk and as they are edited", async () => {
  const library = "def half(n: int) -> real:\n    return n / 2\n";
  fs.writeFileSync(path.join(folder, "tools.arrow"), library);
  const main = await editor.open(uriOf("main.arrow"), '@import "tools.arrow" to tools\nprint(tools.half(3))\n');
  assert.deepEqual(main.diagnostics, []);
  const found = await connection.sendRequest(lsp.DefinitionRequest.type, main.after("ha"));
  assert.deepEqual(found, { uri: uriOf("tools.arrow"), range: lsp.Range.create(0, 4, 0, 8) });

  const members = await connection.sendRequest(lsp.CompletionRequest.type, main.after("(tools."));
  assert.deepEqual((members as lsp.CompletionItem[]).map(({ label }) => label), ["half"]);

  const again = editor.diagnostics(main.document.uri);
  await editor.open(uriOf("tools.arrow"), library.replace("half", "third"));
  assert.deepEqual(codes(await again), ["unknown-member"]);

  const outside = await editor.open(uriOf("inner/main.arrow"), '@import "../tools.arrow" to tools\n');
  assert.deepEqual(codes(outside.diagnostics), ["import-failed"]);
});

test("closing a document clears its diagnostics", async () => {
  const { textDocument, diagnostics } = await editor.open(uriOf("closed.kpcn"), "PRINT(");
  assert.equal(diagnostics.length, 1);
  const cleared = editor.diagnostics(textDocument.uri);
  await connection.sendNotification(lsp.DidCloseTextDocumentNotification.type, { textDocument });
  assert.deepEqual(await cleared, []);
});

test("odd documents and requests get answers", async () => {
  const position = { line: 2 ** 31 - 1, character: 2 ** 31 - 1 };
  for (const text of ["", "\0\r\r\n\uFEFF", "(".repeat(50_000), "a.".repeat(20_000), '"😀']) {
    for (const dialect of Object.keys(programs)) {
      const { textDocument } = await editor.open(uriOf(`odd.${dialect}`), text);
      assert.equal(await connection.sendRequest(lsp.DefinitionRequest.type, { textDocument, position }), null);
      assert(Array.isArray(await connection.sendRequest(lsp.CompletionRequest.type, { textDocument, position })));
    }
  }
  const textDocument = { uri: uriOf("never-opened.cie") };
  await connection.sendNotification("textDocument/didOpen", { textDocument: 3 });
  await connection.sendNotification("textDocument/didOpen", { textDocument: { text: "\uD800" } });
  assert.equal(await connection.sendRequest(lsp.HoverRequest.type, { textDocument, position }), null);
  await assert.rejects(connection.sendRequest("textDocument/hover", {}), { code: lsp.ErrorCodes.InvalidParams });
  await assert.rejects(connection.sendRequest("no/such", {}), { code: lsp.ErrorCodes.MethodNotFound });
});

test("the server waits to be initialised, and ends with its input", async () => {
  const early = new Editor();
  const refused = { code: lsp.ErrorCodes.ServerNotInitialized };
  await assert.rejects(early.connection.sendRequest(lsp.ShutdownRequest.type), refused);
  early.server.stdin.end();
  assert.deepEqual(await early.exited, [1, null]);
});
