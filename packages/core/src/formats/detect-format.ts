import { invalid } from "../api/arguments.js";
import { isFields } from "./batches.js";
import { hasGraphLists } from "./documents/json-shapes.js";
import { jsonOrError } from "./records/read-json-lines.js";
import type { Format } from "./types.js";

export type Syntax = "table" | "jsonl" | "json" | "yaml" | "graphml" | "dot";

const JSON_START = /^(?:\{\s*["}]|\[\s*[[{\]])/;
const XML_START = /^<(?:\?xml|!--|!doctype|graphml|html)/i;
const COMMENTS = /^(?:\s+|(?:#|\/\/).*|\/\*[^]*?\*\/)*/;
const DOT_START = /^(?:strict\s+)?(?:di)?graph(?:\s+[\w\u0080-\uffff]+|\s*"[^]*?")?\s*\{/i;
const YAML_LIST = /^(?:(?:vertices|vertexes|nodes|edges|links):(?:\s*$|\s+\[)|- \{? ?\w+: )/m;

/** Split at their spaces, these would pass for edge lists. */
const UNREAD_FORMATS = new Map([
  ["GML", /^(?:(?:Creator|Version) .*\s+)*graph\s*\[\s/],
  ["Pajek", /^(?:%.*\s+)*\*(?:vertices\s+\d|network\s)/i],
]);

export function syntaxOf(format: Format): Syntax {
  if (format === "csv" || format === "tsv" || format === "edgelist") return "table";
  return format === "jsonl" || format === "yaml" || format === "graphml" || format === "dot"
    ? format
    : "json";
}

/** A file's name is only a hint: a `.json` often holds JSON Lines, and a `.txt` anything. */
export function detectSyntax(sample: string, hint: Format | undefined): Syntax {
  const text = sample.trimStart();
  if (hint === "yaml" || hint === "dot") return hint;
  if (JSON_START.test(text)) return isJsonLines(text, hint) ? "jsonl" : "json";
  if (XML_START.test(text)) return "graphml";
  if (hint !== undefined) return syntaxOf(hint);
  const code = text.replace(COMMENTS, "");
  if (DOT_START.test(code)) return "dot";
  for (const [name, start] of UNREAD_FORMATS) {
    if (start.test(code)) throw invalid(`the file is ${name}: convert it to GraphML or CSV`);
  }
  return YAML_LIST.test(text) ? "yaml" : "table";
}

function isJsonLines(text: string, hint: Format | undefined): boolean {
  const [firstLine, secondLine = ""] = text.split(/[\r\n]+/, 2);
  const first = jsonOrError(firstLine);
  if (first instanceof Error) {
    // The first line is bad, or is cut short by the end of the sample.
    if (text.startsWith("[") || firstLine.trim() === "{") return false;
    return (
      hint === "jsonl" ||
      /^\{"(key|tail)":/.test(firstLine) ||
      (secondLine.startsWith("{") && !firstLine.includes("["))
    );
  }
  return isFields(first)
    ? !hasGraphLists(first) &&
        (hint !== "json" || secondLine !== "" || !Object.values(first).some(Array.isArray))
    : secondLine.trim() !== "";
}
