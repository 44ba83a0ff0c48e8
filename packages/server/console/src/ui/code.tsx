import type { JSX } from "preact";
import { countText } from "../text/words.js";

/** More than this would make the page slow, and nobody would read it. */
const MAX_CHARACTERS = 100_000;
const JSON_TOKEN = /("(?:[^"\\]|\\.)*":?|-?\d[\d.e+-]*|true|false|null)/;

/** A block of text, coloured if it is JSON. */
export function Code({ text, isJson }: { text: string; isJson?: boolean }): JSX.Element {
  const shown = text.slice(0, MAX_CHARACTERS);
  const rest = text.length - shown.length;
  return (
    <pre class="code" tabIndex={0}>
      {isJson ? shown.split(JSON_TOKEN).map(coloured) : shown}
      {rest > 0 && <span class="quiet">{`\n… and ${countText(rest, "more character")}`}</span>}
    </pre>
  );
}

/** `split` puts the tokens at the odd places. */
function coloured(part: string, place: number): JSX.Element | string {
  if (place % 2 === 0) return part;
  const kind = part.endsWith(":") ? "field" : part.startsWith('"') ? "string" : "literal";
  return <span class={`json-${kind}`}>{part}</span>;
}
