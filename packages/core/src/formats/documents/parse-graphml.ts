import { SaxesParser, type SaxesTagPlain } from "saxes";
import { invalid } from "../../api/arguments.js";
import { quote } from "../../quote.js";
import { parseBoolean } from "../cells/typed-values.js";
import { MAX_NESTING, pastLimit } from "../limits.js";
import {
  checkSize,
  type DocumentEdge,
  type DocumentVertex,
  type GraphDocument,
} from "./document.js";

/** A `<key>`: the declaration of an attribute. */
interface Key {
  name: string;
  type: string;
  domain: string;
  fallback?: unknown;
}

interface Element {
  name: string;
  attributes: Record<string, string | undefined>;
  text: string;
  hasChildren: boolean;
  row?: DocumentVertex | DocumentEdge;
}

/** Entities that a file declares are never expanded or fetched: using one is an error. */
export function parseGraphml(text: string): GraphDocument {
  return new GraphmlParser().parse(text);
}

class GraphmlParser {
  readonly #parser = new SaxesParser();
  readonly #document: GraphDocument = { format: "graphml", declared: {}, vertices: [], edges: [] };
  readonly #keys = new Map<string | undefined, Key>();
  readonly #open: Element[] = [];
  #graphs = 0;

  parse(text: string): GraphDocument {
    const parser = this.#parser;
    const addText = (more: string): void => {
      const element = this.#open.at(-1);
      if (element?.name === "data" || element?.name === "default") element.text += more;
    };
    parser.on("error", ({ message }) => {
      throw invalid(
        `the XML is not valid at line ${parser.line}, character ${parser.column}: ${quote(message.replace(/^[\d:]+ /, ""))}`,
      );
    });
    parser.on("opentag", (tag) => this.#start(tag));
    parser.on("closetag", () => this.#end());
    parser.on("text", addText);
    parser.on("cdata", addText);
    parser.write(text.trimStart()).close();
    return this.#document;
  }

  #start({ name: fullName, attributes }: SaxesTagPlain): void {
    const parent = this.#open.at(-1);
    const name = fullName.slice(fullName.indexOf(":") + 1);
    if (!parent && name !== "graphml")
      throw invalid(`the XML is not GraphML: its root is ${quote(name)}`);
    if (this.#open.length >= MAX_NESTING)
      throw pastLimit(`the XML is nested more than ${MAX_NESTING} deep`);
    // What a drawing program keeps inside <data> is its own business.
    const isForeign = parent?.name === "data" || parent?.name === "";
    const element: Element = {
      name: isForeign ? "" : name,
      attributes,
      text: "",
      hasChildren: false,
    };
    if (parent) parent.hasChildren = true;
    if (element.name === "key") this.#declare(element);
    else if (element.name === "graph" && parent?.name === "graphml") this.#startGraph(element);
    else if (["node", "edge", "hyperedge"].includes(element.name)) element.row = this.#row(element);
    this.#open.push(element);
  }

  #declare({ attributes }: Element): void {
    const {
      id,
      "attr.name": name = id ?? "",
      "attr.type": type = "string",
      for: domain = "all",
    } = attributes;
    this.#keys.set(id, { name, type, domain });
  }

  #startGraph({ attributes }: Element): void {
    if (++this.#graphs > 1)
      throw invalid(`line ${this.#parser.line} starts a second graph: give each its own file`);
    this.#document.declared.directed = !isUndirected(attributes.edgedefault);
  }

  #row({ name, attributes }: Element): DocumentVertex | DocumentEdge {
    checkSize(this.#document);
    const place = this.#parser.line;
    const fields = Object.create(null) as Record<string, unknown>;
    for (const key of this.#keys.values()) {
      if (key.fallback !== undefined && (key.domain === name || key.domain === "all"))
        fields[key.name] = key.fallback;
    }
    if (name === "node") {
      const vertex = { place, key: attributes.id, fields };
      this.#document.vertices.push(vertex);
      return vertex;
    }
    if (attributes.label !== undefined) fields.label = attributes.label;
    const edgeDefault = this.#open.findLast((open) => open.attributes.edgedefault)?.attributes
      .edgedefault;
    const directed = parseBoolean(attributes.directed) ?? !isUndirected(edgeDefault);
    const edge: DocumentEdge = {
      place,
      tail: attributes.source,
      head: attributes.target,
      undirected: !directed,
      fields,
    };
    if (name === "hyperedge") edge.problem = "a hyperedge has no tail and head";
    this.#document.edges.push(edge);
    return edge;
  }

  #end(): void {
    const [element, parent] = [this.#open.pop(), this.#open.at(-1)];
    if (!element || !parent || element.hasChildren) return;
    if (element.name === "default" && parent.name === "key") {
      const key = this.#keys.get(parent.attributes.id);
      if (key) key.fallback = typed(element.text, key.type);
    } else if (element.name === "data") {
      // Some writers use keys that they never declare.
      const { key: id = "" } = element.attributes;
      const { name, type } = this.#keys.get(id) ?? { name: id, type: "string" };
      if (parent.row) parent.row.fields[name] = typed(element.text, type);
      else if (name === "name" && this.#open.length === 2)
        this.#document.declared.name = element.text;
    }
  }
}

function isUndirected(edgeDefault: string | undefined): boolean {
  return edgeDefault?.trim().toLowerCase() === "undirected";
}

/** What does not fit its type, or a double, stays text. */
function typed(text: string, type: string): unknown {
  if (type === "boolean") return parseBoolean(text) ?? text;
  if (!/^(int|integer|long|float|double)$/.test(type)) return text;
  const number = /^\s*[+-]?[\d.]+(e[+-]?\d+)?\s*$/i.test(text) ? Number(text) : NaN;
  const fits =
    type === "float" || type === "double"
      ? Number.isFinite(number)
      : Math.abs(number) <= Number.MAX_SAFE_INTEGER;
  return fits ? number : text.trim();
}
