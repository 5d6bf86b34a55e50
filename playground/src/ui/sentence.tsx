/** One of the library's messages, with what it puts in backticks set as code. */

export function Sentence({ text }: { text: string }) {
  return <>{text.split(/`(`|[^`]+)`/).map((part, at) => (at % 2 === 0 ? part : <code>{part}</code>))}</>;
}
