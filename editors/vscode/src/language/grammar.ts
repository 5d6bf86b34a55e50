// Makes TextMate grammars, which colour a file before the language server does, or without it.

import { ANY_DIALECT, CIE, DIALECTS, type Dialect, type Quote, languageOf } from "./dialects";

export interface Grammar {
  scopeName: string;
  patterns: object[];
}

const CONSTANT = /^(true|false|null|void|inf)$/i;

const literally = (text: string) => text.replace(/\W/g, "\\$&");

function comments({ comments, blockComment }: Dialect): object[] {
  const line = { name: "comment.line.pseudo", match: comments.source };
  if (!blockComment) return [line];
  const [begin, end] = blockComment.map(literally);
  return [line, { name: "comment.block.pseudo", begin, end }];
}

function string({ open, close, escapes, interpolation }: Quote): object {
  const patterns: object[] = [];
  if (interpolation) {
    const braces = { begin: "\\{", end: "\\}|$", patterns: [{ include: "$self" }] };
    patterns.push(
      { match: "\\{\\{" },
      {
        name: "meta.embedded.line.pseudo",
        ...braces,
        begin: interpolation.source,
        patterns: [braces, ...braces.patterns],
      },
    );
  }
  if (escapes) patterns.push({ name: "constant.character.escape.pseudo", match: "\\\\." });
  return { name: "string.quoted.pseudo", begin: open.source, end: `${close.source}|$`, patterns };
}

function words({ keywords, types, ignoresCase }: Dialect): object[] {
  const groups = {
    "storage.type.pseudo": types,
    "constant.language.pseudo": keywords.filter((word) => CONSTANT.test(word)),
    "keyword.control.pseudo": keywords,
  };
  return Object.entries(groups)
    .filter(([, group]) => group.length > 0)
    .map(([name, group]) => {
      const word = `(?:${group.join("|")})\\b`;
      // Where case is ignored, `Next` and `Date` may be names too.
      const loosely = ignoresCase ? `|(?<!\\.)\\b(?i:${word})(?!\\s*(?:←|<-|[=.]))` : "";
      return { name, match: `\\b${word}${loosely}` };
    });
}

function grammar(language: string, dialects: Dialect[], quotes: Quote[]): Grammar {
  return {
    scopeName: `source.${language}`,
    patterns: [
      ...dialects.flatMap(comments),
      ...quotes.map(string),
      ...dialects.flatMap(words),
      { name: "constant.numeric.pseudo", match: "\\b\\d\\w*(?:\\.\\d\\w*)?" },
      { name: "entity.name.function.pseudo", match: "\\b\\w+(?=\\()" },
      { name: "keyword.operator.pseudo", match: "[←⬅≠≤≥<>=!+*/%^&:-]" },
    ],
  };
}

/** By language. The grammar for `.pseudo` files has every dialect's words. */
export const GRAMMARS = new Map([
  ...DIALECTS.map((it) => [languageOf(it), grammar(languageOf(it), [it], it.quotes)] as const),
  [ANY_DIALECT, grammar(ANY_DIALECT, DIALECTS, CIE.quotes)],
]);
