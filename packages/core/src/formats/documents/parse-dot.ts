// Graphviz's language, by recursive descent. It is our own because @ts-graphviz/ast 3 refuses
// `"a" + "b"` and `a -> {b -> c}`, and reads `a -> subgraph s {…}` as an edge to a node "subgraph".
// The tests hold it equal to Graphviz itself.
import type { Fields } from "../batches.js";
import { MAX_NESTING, pastLimit } from "../limits.js";
import {
  checkSize,
  type DocumentEdge,
  type DocumentVertex,
  type GraphDocument,
} from "./document.js";
import { DotTokens } from "./dot-tokens.js";

/** A graph or a subgraph: its default attributes, and the nodes named in it. */
interface Scope {
  node: Fields;
  edge: Fields;
  members: Set<string>;
  depth: number;
}

export function parseDot(text: string): GraphDocument {
  return new DotParser(text).parse();
}

class DotParser {
  readonly #tokens: DotTokens;
  readonly #document: GraphDocument = { format: "dot", declared: {}, vertices: [], edges: [] };
  readonly #vertices = new Map<string, DocumentVertex>();
  readonly #subgraphs = new Map<string, Scope>();
  /** In a strict graph, a repeated edge is the same edge. */
  #strictEdges: Map<string, DocumentEdge> | undefined;
  #arrow = "->";

  constructor(text: string) {
    this.#tokens = new DotTokens(text);
  }

  parse(): GraphDocument {
    const tokens = this.#tokens;
    if (tokens.accept("strict")) this.#strictEdges = new Map();
    const directed = tokens.accept("digraph");
    if (!directed && !tokens.accept("graph")) throw tokens.unexpected('"graph" or "digraph"');
    this.#arrow = directed ? "->" : "--";
    this.#document.declared = { directed, name: tokens.kind === "id" ? tokens.id() : undefined };
    this.#block({ node: {}, edge: {}, members: new Set(), depth: 0 });
    tokens.accept(";");
    if (tokens.kind !== "end")
      throw tokens.unexpected("the end of the file, which holds one graph");
    return this.#document;
  }

  #block(scope: Scope): void {
    if (scope.depth > MAX_NESTING)
      throw pastLimit(`the subgraphs are nested more than ${MAX_NESTING} deep`);
    this.#tokens.expect("{");
    while (!this.#tokens.accept("}")) if (!this.#tokens.accept(";")) this.#statement(scope);
  }

  #statement(scope: Scope): void {
    const tokens = this.#tokens;
    const { kind, line } = tokens;
    if (kind === "graph" || kind === "node" || kind === "edge") {
      tokens.accept(kind);
      const attributes = this.#attributes();
      if (kind !== "graph") scope[kind] = { ...scope[kind], ...attributes };
      return;
    }
    const first = kind === "id" ? tokens.id() : undefined;
    if (first !== undefined && tokens.accept("=")) return void tokens.id();
    const groups = [this.#group(scope, first)];
    while (tokens.accept(this.#arrow)) groups.push(this.#group(scope));
    if (tokens.kind === "->" || tokens.kind === "--")
      throw tokens.unexpected(`"${this.#arrow}" in this kind of graph`);
    const attributes = this.#attributes();
    if (groups.length === 1 && first !== undefined) {
      for (const key of groups[0]) {
        const vertex = this.#vertex(key, scope);
        vertex.fields = { ...vertex.fields, ...attributes };
      }
    }
    for (let index = 1; index < groups.length; index++) {
      for (const tail of groups[index - 1]) {
        for (const head of groups[index])
          this.#edge({ place: line, tail, head, fields: attributes }, scope);
      }
    }
  }

  /** One side of an arrow: a subgraph, or nodes with commas between them. */
  #group(scope: Scope, first?: string): string[] {
    const tokens = this.#tokens;
    if (first === undefined && (tokens.accept("subgraph") || tokens.kind === "{"))
      return this.#subgraph(scope);
    const keys: string[] = [];
    do {
      const key = keys.length === 0 && first !== undefined ? first : tokens.id();
      while (tokens.accept(":")) tokens.id();
      this.#vertex(key, scope);
      keys.push(key);
    } while (tokens.accept(","));
    return keys;
  }

  #subgraph(parent: Scope): string[] {
    const name = this.#tokens.kind === "id" ? this.#tokens.id() : undefined;
    const scope = (name !== undefined && this.#subgraphs.get(name)) || {
      ...parent,
      members: new Set<string>(),
    };
    scope.depth = parent.depth + 1;
    if (name !== undefined) this.#subgraphs.set(name, scope);
    this.#block(scope);
    for (const key of scope.members) parent.members.add(key);
    return [...scope.members];
  }

  #attributes(): Fields {
    const tokens = this.#tokens;
    const entries: [string, string][] = [];
    while (tokens.accept("[")) {
      while (!tokens.accept("]")) {
        const name = tokens.id();
        tokens.expect("=");
        const isDefaultLabel = name === "label" && tokens.isSpelt('"\\N"');
        const value = tokens.id();
        // "\N" is Graphviz's default label, and the entity undoes what dotAttributes does to labels.
        if (!name.endsWith("label")) entries.push([name, value]);
        else if (!isDefaultLabel) entries.push([name, value.replace(/&amp;(?=#?\w+;)/g, "&")]);
        if (!tokens.accept(",")) tokens.accept(";");
      }
    }
    return Object.fromEntries(entries);
  }

  #vertex(key: string, scope: Scope): DocumentVertex {
    scope.members.add(key);
    let vertex = this.#vertices.get(key);
    if (vertex === undefined) {
      vertex = { place: this.#tokens.line, key, fields: scope.node };
      this.#vertices.set(key, vertex);
      this.#document.vertices.push(vertex);
    }
    return vertex;
  }

  #edge(edge: DocumentEdge & { tail: string; head: string }, scope: Scope): void {
    if (this.#strictEdges) {
      const ends = [edge.tail, edge.head];
      const pair = JSON.stringify(this.#arrow === "--" ? ends.sort() : ends);
      const earlier = this.#strictEdges.get(pair);
      if (earlier) return void (earlier.fields = { ...earlier.fields, ...edge.fields });
      this.#strictEdges.set(pair, edge);
    }
    edge.fields = { ...scope.edge, ...edge.fields };
    this.#document.edges.push(edge);
    checkSize(this.#document);
  }
}
