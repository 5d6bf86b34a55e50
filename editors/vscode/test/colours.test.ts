// The grammars, run by VS Code's own engine, against the server, which reads the dialects' lexicons.

import assert from "node:assert/strict";
import fs from "node:fs";
import { after, before, test } from "node:test";

import * as lsp from "vscode-languageserver-protocol/node";
import { OnigScanner, OnigString, loadWASM } from "vscode-oniguruma";
import { INITIAL, Registry, parseRawGrammar } from "vscode-textmate";

import { contributes } from "../package.json";
import { ANY_DIALECT, DIALECTS, LANGUAGES, languageOf } from "../src/language/dialects";
import { GRAMMARS } from "../src/language/grammar";
import { Editor } from "./editor";
import { programs } from "./programs";

const registry = new Registry({
  onigLib: loadWASM(fs.readFileSync(require.resolve("vscode-oniguruma/release/onig.wasm"))).then(() => ({
    createOnigScanner: (patterns) => new OnigScanner(patterns),
    createOnigString: (text) => new OnigString(text),
  })),
  loadGrammar: async (scope) => parseRawGrammar(JSON.stringify(GRAMMARS.get(scope.replace("source.", ""))), ".json"),
});

/** The server's name for what a scope colours. */
const KINDS = {
  comment: /^comment/,
  string: /^string/,
  number: /numeric/,
  keyword: /control|language/,
  type: /^storage/,
};

/** For each line, the kind of each of its UTF-16 code units. */
async function colours(language: string, text: string): Promise<string[][]> {
  const grammar = await registry.loadGrammar(`source.${language}`);
  assert(grammar);
  let state = INITIAL;
  return text.split("\n").map((line) => {
    const { tokens, ruleStack } = grammar.tokenizeLine(line, state);
    state = ruleStack;
    return tokens.flatMap(({ startIndex, endIndex, scopes }) => {
      const kind = Object.entries(KINDS).find(([, scope]) => scope.test(scopes[1] ?? ""))?.[0] ?? "plain";
      return Array<string>(Math.min(endIndex, line.length) - startIndex).fill(kind);
    });
  });
}

const editor = new Editor();
let legend: string[];

before(async () => {
  legend = (await editor.initialize()).semanticTokensProvider?.legend.tokenTypes ?? [];
});

after(() => editor.leave());

/** The tokens to which the grammar gives one kind and the server another. */
async function disagreements(language: string, name: string, text: string): Promise<string[]> {
  const { textDocument } = await editor.open(`untitled:${language}/${name}`, text, language);
  const data = (await editor.connection.sendRequest(lsp.SemanticTokensRequest.type, { textDocument }))?.data ?? [];
  assert(data.length > 0, name);
  const [ours, found] = [await colours(language, text), [] as string[]];
  for (let [at, line, start] = [0, 0, 0]; at < data.length; at += 5) {
    const [down = 0, along = 0, length = 0, type = 0] = data.slice(at, at + 5);
    [line, start] = [line + down, down > 0 ? along : start + along];
    const kind = legend[type] ?? "";
    const kinds = ours[line]?.slice(start, start + length) ?? [];
    const isProse = (it: string) => it === "comment" || it === "string";
    const agrees = kind in KINDS && kind !== "type" ? kinds.every((it) => it === kind) : !kinds.some(isProse);
    if (!agrees) found.push(`${name}:${line + 1}:${start + 1} is a ${kind}`);
  }
  return found;
}

test("the manifest declares each language, with its grammar", () => {
  assert.deepEqual(
    contributes.languages.map(({ id }) => id),
    LANGUAGES,
  );
  assert.deepEqual(
    contributes.grammars.map(({ scopeName }) => scopeName),
    [...GRAMMARS.values()].map((it) => it.scopeName),
  );
});

for (const dialect of DIALECTS) {
  const language = languageOf(dialect);

  test(`${dialect.name}: the keywords and types are the lexicon's`, async () => {
    const empty = await editor.open(`untitled:${language}`, "", language);
    const offered = await editor.connection.sendRequest(lsp.CompletionRequest.type, empty.after(""));
    const items = Array.isArray(offered) ? offered : (offered?.items ?? []);
    const labels = (wanted: lsp.CompletionItemKind) =>
      items.filter(({ kind }) => kind === wanted).map(({ label }) => label);
    // A word that is a built-in function too is offered only as that.
    const builtIn = labels(lsp.CompletionItemKind.Function);
    const others = (words: string[]) => new Set(words.filter((word) => !builtIn.includes(word)));
    assert.deepEqual(others(dialect.keywords), others(labels(lsp.CompletionItemKind.Keyword)));
    assert.deepEqual(others(dialect.types), others(labels(lsp.CompletionItemKind.Class)));
  });

  test(`${dialect.name}: the colours are the server's`, async () => {
    const lexical = programs(dialect, "conformance").filter(([name]) => /^(lexical|strings)/.test(name));
    const found = [];
    for (const [name, text] of [...programs(dialect, "examples"), ...lexical]) {
      if (!/^(\/\/|##) error:/m.test(text)) found.push(...(await disagreements(language, name, text)));
    }
    assert.deepEqual(found, []);
  });
}

test("a .pseudo file has the colours of any dialect", async () => {
  const lines = {
    'OUTPUT "a // b"': "keyword plain string",
    "log 1 ## one": "keyword plain number plain comment",
    "fun f(): // g": "keyword plain comment",
  };
  for (const [line, wanted] of Object.entries(lines)) {
    const [kinds = []] = await colours(ANY_DIALECT, line);
    assert.equal(kinds.filter((kind, at) => kind !== kinds[at - 1]).join(" "), wanted);
  }
});
