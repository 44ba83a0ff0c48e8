import { invalid } from "../../api/arguments.js";
import { quote } from "../../quote.js";
import type { Fields } from "../batches.js";
import { edgeFields, vertexFields } from "./row-fields.js";
import type { WholeGraph } from "./whole-graph.js";

const NOT_XML = /[^\t\n\r -\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/u;
const ENTITIES: Record<string, string | undefined> = {
  "&": "&amp;",
  "<": "&lt;",
  ">": "&gt;",
  '"': "&quot;",
};

export function* graphmlLines({ declared, vertices, edges }: WholeGraph): Generator<string, void> {
  // Keys are declared first, so the body is made before anything is written.
  const keys = new Map<string, string>();
  const data = (domain: string, fields: Fields): string =>
    Object.entries(fields)
      .map(([name, value]) => {
        const declaration = `for="${domain}" attr.name="${xml(name)}" attr.type="${typeOf(name, value)}"`;
        if (!keys.has(declaration)) keys.set(declaration, `d${keys.size}`);
        return `<data key="${keys.get(declaration)}">${xml(String(value))}</data>`;
      })
      .join("");
  const body = declared.name ? [`    ${data("graph", { name: declared.name })}`] : [];
  for (const vertex of vertices) {
    body.push(
      `    <node id="${xml(vertex.key)}">${data("node", vertexFields(vertex, "scalar"))}</node>`,
    );
  }
  for (const edge of edges) {
    body.push(
      `    <edge source="${xml(edge.tail)}" target="${xml(edge.head)}">${data("edge", edgeFields(edge, "scalar"))}</edge>`,
    );
  }
  yield '<?xml version="1.0" encoding="UTF-8"?>';
  yield '<graphml xmlns="http://graphml.graphdrawing.org/xmlns">';
  for (const [declaration, id] of keys) yield `  <key id="${id}" ${declaration}/>`;
  yield `  <graph edgedefault="${declared.directed ? "directed" : "undirected"}">`;
  yield* body;
  yield "  </graph>";
  yield "</graphml>";
}

function typeOf(name: string, value: unknown): string {
  if (typeof value !== "number") return typeof value === "boolean" ? "boolean" : "string";
  return name !== "weight" && Number.isSafeInteger(value) ? "long" : "double";
}

/** Tabs and line breaks are escaped too, or a parser would turn them into spaces. */
function xml(text: string): string {
  if (NOT_XML.test(text))
    throw invalid(
      `${quote(text)} has a character that XML cannot hold: use another format, such as jsonl`,
    );
  return text.replace(
    /[&<>"\t\n\r\x7f-\x9f\u2028]/g,
    (c) => ENTITIES[c] ?? `&#${c.charCodeAt(0)};`,
  );
}
