/** The open program's dialect, topic by topic, from its page in the docs. */

import { signal } from "@preact/signals";
import { Lexer, type Token } from "marked";
import { editor } from "../editor/editor.ts";
import { nameOf } from "../programs/dialect-names.ts";
import { Button } from "../ui/button.tsx";
import { drawTokens } from "../ui/markdown.tsx";
import { withoutExpectations } from "../work/examples.ts";
import { openProgram } from "../work/open.ts";
import { blank } from "../work/workspace.ts";
import { Listing } from "./listing.tsx";
import "./reference.css";

const pages = import.meta.glob<string>("../../../docs/dialects/*.md", {
  query: "?raw",
  import: "default",
  eager: true,
});

interface Topic {
  title: string;
  tokens: Token[];
  /** In lower case, to search. */
  text: string;
}

function topicsOf(page: string): Topic[] {
  const topics: Topic[] = [];
  for (const token of Lexer.lex(page)) {
    const topic = topics.at(-1);
    if (token.type === "heading" && token.depth <= 2) {
      const title = topic ? String(token.text) : "Introduction";
      topics.push({ title: title.replaceAll("`", ""), tokens: [], text: title.toLowerCase() });
    } else if (topic) {
      topic.tokens.push(token);
      topic.text += token.raw.toLowerCase();
    }
  }
  return topics;
}

const TOPICS = new Map(Object.entries(pages).map(([path, page]) => [/(\w+)\.md$/.exec(path)?.[1], topicsOf(page)]));

const search = signal("");
/** The titles of the topics that are unfolded. */
const unfolded = signal<string[]>([]);

export function ReferencePanel() {
  const dialect = editor.dialect.value.name;
  const wanted = search.value.trim().toLowerCase();
  const mentions = ({ title, text }: Topic) =>
    text.split(wanted).length - 1 + (title.toLowerCase().includes(wanted) ? 100 : 0);
  const all = TOPICS.get(dialect) ?? [];
  const topics = wanted ? all.filter(mentions).sort((a, b) => mentions(b) - mentions(a)) : all;
  const isOpen = (topic: Topic) => unfolded.value.includes(topic.title) !== (wanted !== "" && topic === topics[0]);
  const toggle = (event: Event, { title }: Topic) => {
    event.preventDefault();
    const others = unfolded.value.filter((it) => it !== title);
    unfolded.value = others.length < unfolded.value.length ? others : [...others, title];
  };
  const type = (text: string) => {
    search.value = text;
    unfolded.value = [];
  };
  return (
    <>
      <div class="bar">
        <input
          id="reference-search"
          type="search"
          aria-label="Search the reference"
          placeholder={`Look up anything in ${nameOf(dialect)}`}
          autocapitalize="off"
          value={search.value}
          onInput={(event) => type(event.currentTarget.value)}
        />
      </div>
      <div id="reference" class="scroller">
        {topics.length === 0 && <p class="hint">The reference does not mention that.</p>}
        {topics.map((topic) => (
          <details key={`${dialect} ${topic.title}`} open={isOpen(topic)}>
            <summary onClick={(event) => toggle(event, topic)}>
              <h2>{topic.title}</h2>
            </summary>
            {isOpen(topic) && <TopicText topic={topic} dialect={dialect} />}
          </details>
        ))}
      </div>
    </>
  );
}

function TopicText({ topic, dialect }: { topic: Topic; dialect: string }) {
  const code = (text: string, language: string) => {
    if (language === "input" || language === "output") return <pre class={`sample-${language}`}>{text}</pre>;
    if (language !== dialect) return undefined;
    const program = { ...blank(dialect), name: topic.title, text: withoutExpectations(text) };
    return (
      <div class="sample">
        <Listing {...program} />
        <Button onClick={() => openProgram({ program })}>Open in the editor</Button>
      </div>
    );
  };
  return <div class="prose">{drawTokens(topic.tokens, { topLevel: 1, code })}</div>;
}
