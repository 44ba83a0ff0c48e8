import { badArgument } from "./graph-error.js";

/** Text that Graphviz reads as an HTML-like label. Only `htmlLabel` makes one. */
export class HtmlLabel {
  readonly #markup: string;

  constructor(markup: string) {
    // DOT finds the end of the label by counting angle brackets, so a stray one would end it early.
    let depth = 0;
    for (const character of markup) {
      if (character === "<") depth++;
      else if (character === ">" && --depth < 0) break;
    }
    if (depth !== 0) throw badArgument("an HTML label", "balanced in < and >", markup);
    this.#markup = markup;
  }

  toString(): string {
    return this.#markup;
  }
}

/** Marks an attribute's value as Graphviz HTML. Any other value is drawn as plain text. */
export function htmlLabel(markup: string): HtmlLabel {
  return new HtmlLabel(markup);
}

// Graphviz 2 cannot scan a quoted string past 16 kB; 2,000 characters stay below that when escaped.
const PIECES = /[^]{1,2000}/gu;
const ESCAPES: Record<string, string> = {
  '"': '\\"',
  "\\": "\\\\",
  "\n": "\\n",
  "\r": "\\r",
  // DOT cannot hold a NUL. Every real backslash is doubled, so this is no other text's spelling.
  "\0": "\\0",
};

/** Any text as a DOT id. Different texts give different ids, and a label shows the text itself. */
export function dotString(text: string): string {
  const pieces = text.match(PIECES) ?? [""];
  return pieces.map((piece) => `"${piece.replace(/["\\\n\r\0]/g, (c) => ESCAPES[c])}"`).join(" + ");
}

/** Whether a vertex with this id needs no label. Graphviz garbles `&` and a leading `%`. */
export function showsAsItself(id: string): boolean {
  return !/^%|&/.test(id);
}

/** An attribute list with its leading space, such as ` [color="red"]`, or "" when it is empty. */
export function dotAttributes(attributes: Readonly<Record<string, unknown>>): string {
  const pairs = Object.entries(attributes)
    .filter(([, value]) => value !== undefined && value !== null)
    .map(([name, value]) => `${dotName(name)}=${dotValue(name, value)}`);
  return pairs.length === 0 ? "" : ` [${pairs.join(", ")}]`;
}

function dotName(name: string): string {
  const isKeyword = /^(node|edge|graph|digraph|subgraph|strict)$/i.test(name);
  return /^[a-z_]\w{0,99}$/i.test(name) && !isKeyword ? name : dotString(name);
}

function dotValue(name: string, value: unknown): string {
  if (value instanceof HtmlLabel) return `<${value.toString()}>`;
  const text = plainText(value);
  // Graphviz decodes entities such as &lt; in plain labels too.
  return dotString(name.endsWith("label") ? text.replace(/&(?=#?\w+;)/g, "&amp;") : text);
}

/** A value as a person would want to read it: objects as JSON, anything else as it prints. */
export function plainText(value: unknown): string {
  if (value instanceof Date && !Number.isNaN(value.getTime())) return value.toISOString();
  if (value instanceof Date) return "Invalid Date";
  const isObject: boolean = typeof value === "object";
  if (!isObject) return String(value);
  try {
    return JSON.stringify(value, (_, part: unknown) =>
      typeof part === "bigint" ? String(part) : part,
    );
  } catch {
    return "[object]";
  }
}
