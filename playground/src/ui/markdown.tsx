/** Markdown, drawn as elements. HTML stays text, and no image is fetched. Import it only from parts that load on demand. */

import { Lexer, type MarkedToken, type Token, type Tokens } from "marked";
import { type ComponentChildren, h } from "preact";
import "./markdown.css";

export interface MarkdownOptions {
  /** The level of the page's heading that a `#` becomes. */
  topLevel?: number;
  /** Draws a fenced block, in place of a plain `<pre>`. */
  code?: (text: string, language: string) => ComponentChildren;
}

export function Markdown({ text, ...options }: MarkdownOptions & { text: string }) {
  return <div class="prose">{drawTokens(Lexer.lex(text), options)}</div>;
}

export function drawTokens(tokens: Token[], options: MarkdownOptions): ComponentChildren {
  return tokens.map((token) => draw(token as MarkedToken, options));
}

function draw(token: MarkedToken, options: MarkdownOptions): ComponentChildren {
  const inner = "tokens" in token && token.tokens ? drawTokens(token.tokens, options) : undefined;
  switch (token.type) {
    case "heading":
      return h(`h${Math.min(token.depth + (options.topLevel ?? 3) - 1, 6)}`, null, inner);
    case "paragraph":
      return <p>{inner}</p>;
    case "blockquote":
    case "strong":
    case "em":
    case "del":
    case "br":
    case "hr":
      return h(token.type, null, inner);
    case "codespan":
      return <code>{token.text}</code>;
    case "code":
      return options.code?.(token.text, token.lang ?? "") ?? <pre>{token.text}</pre>;
    case "list": {
      const items = token.items.map((item) => <li>{drawTokens(item.tokens, options)}</li>);
      return token.ordered ? <ol start={Number(token.start)}>{items}</ol> : <ul>{items}</ul>;
    }
    case "table":
      return drawTable(token, options);
    case "link":
      return /^https?:\/\//.test(token.href) ? (
        <a href={token.href} target="_blank" rel="noreferrer">
          {inner}
        </a>
      ) : (
        inner
      );
    case "text":
    case "escape":
    case "image":
      return inner ?? token.text;
    case "space":
    case "def":
      return null;
    default:
      return token.raw;
  }
}

function drawTable({ header, rows }: Tokens.Table, options: MarkdownOptions): ComponentChildren {
  const drawRow = (cells: Tokens.TableCell[]) => (
    <tr>
      {cells.map(({ header, tokens }) =>
        h(header && tokens.length > 0 ? "th" : "td", null, drawTokens(tokens, options)),
      )}
    </tr>
  );
  return (
    <table>
      <thead>{drawRow(header)}</thead>
      <tbody>{rows.map(drawRow)}</tbody>
    </table>
  );
}
