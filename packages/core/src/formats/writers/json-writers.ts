// The JSON documents, each as its top-level fields. A list is an iterable, and is written as it is made.
import { plainText } from "../../graph/dot-syntax.js";
import type { DetailedEdge, Fields } from "../batches.js";
import { DAGGER_DEFAULT_TYPE, daggerPath } from "../documents/dagger-paths.js";
import { ownEdge, ownVertex } from "./line-writers.js";
import { edgeFields, nameClash, vertexFields } from "./row-fields.js";
import { isMulti, type WholeGraph } from "./whole-graph.js";

export interface JsonDocument {
  head: Fields;
  lists: Record<string, Iterable<unknown>>;
}

/** One item a line, which suits both diff and grep. */
export function* jsonLines({ head, lists }: JsonDocument): Generator<string, void> {
  yield "{";
  for (const [name, value] of Object.entries(head)) {
    if (value !== undefined) yield `  "${name}": ${JSON.stringify(value)},`;
  }
  const names = Object.keys(lists);
  for (const name of names) {
    yield `  "${name}": [`;
    let previous: string | undefined;
    for (const item of lists[name]) {
      if (previous !== undefined) yield `${previous},`;
      previous = `    ${JSON.stringify(item)}`;
    }
    if (previous !== undefined) yield previous;
    yield name === names.at(-1) ? "  ]" : "  ],";
  }
  yield "}";
}

export function ownDocument({ declared, halfLives, vertices, edges }: WholeGraph): JsonDocument {
  const lists = { vertices: mapped(vertices, ownVertex), edges: mapped(edges, ownEdge) };
  return { head: declared, lists: halfLives.length > 0 ? { halfLives, ...lists } : lists };
}

export function nodeLinkDocument(graph: WholeGraph): JsonDocument {
  const { directed, name } = graph.declared;
  return {
    head: { directed, multigraph: isMulti(graph), graph: { name } },
    lists: {
      nodes: mapped(graph.vertices, (vertex) =>
        beside({ id: vertex.key }, vertexFields(vertex, "json"), vertex.key),
      ),
      links: mapped(graph.edges, (edge) =>
        beside({ source: edge.tail, target: edge.head }, edgeFields(edge, "json"), edge.tail),
      ),
    },
  };
}

export function graphologyDocument(graph: WholeGraph): JsonDocument {
  const { directed, name, selfLoops = true } = graph.declared;
  return {
    head: {
      options: {
        type: directed ? "directed" : "undirected",
        multi: isMulti(graph),
        allowSelfLoops: selfLoops,
      },
      attributes: { name },
    },
    lists: {
      nodes: mapped(graph.vertices, (vertex) => ({
        key: vertex.key,
        attributes: vertexFields(vertex, "json"),
      })),
      edges: mapped(graph.edges, (edge) => {
        const { key, ...attributes } = edgeFields(edge, "json");
        return { key, source: edge.tail, target: edge.head, attributes };
      }),
    },
  };
}

/** github.com/flxj/graphlib: an edge runs from `head` to `tail`, and labels are all text. */
export function graphlibDocument({ declared, vertices, edges }: WholeGraph): JsonDocument {
  const labels = (fields: Fields): Fields =>
    Object.fromEntries(Object.entries(fields).map(([name, value]) => [name, plainText(value)]));
  const nextKey = edgeKeys(edges);
  return {
    head: { name: declared.name ?? "", digraph: declared.directed },
    lists: {
      vertexes: mapped(vertices, (vertex) => {
        const { value = null, ...fields } = vertexFields({ details: {}, ...vertex }, "json");
        const isNull = vertex.value === null && !vertex.implied;
        return {
          key: vertex.key,
          value,
          labels: labels(isNull ? { ...fields, valueType: "null" } : fields),
        };
      }),
      edges: mapped(edges, (edge) => {
        const { key = nextKey(), weight, value = null, ...fields } = edgeFields(edge, "json");
        return { key, head: edge.tail, tail: edge.head, weight, value, labels: labels(fields) };
      }),
    },
  };
}

export function daggerDocument({ vertices, edges }: WholeGraph): JsonDocument {
  const nextKey = edgeKeys(edges);
  return {
    head: {},
    lists: {
      nodes: mapped(vertices, (vertex) => ({
        path: daggerPath(vertex.key),
        attributes: vertexFields(vertex, "json"),
      })),
      edges: mapped(edges, (edge) => {
        const attributes = edgeFields(edge, "json");
        const path = { xid: attributes.key ?? nextKey(), xtype: edge.label || DAGGER_DEFAULT_TYPE };
        if (edge.label && edge.label !== DAGGER_DEFAULT_TYPE) delete attributes.label;
        return {
          node: { path, attributes },
          from: daggerPath(edge.tail),
          to: daggerPath(edge.head),
        };
      }),
    },
  };
}

/** Gives keys that no edge has yet. */
function edgeKeys(edges: readonly DetailedEdge[]): () => string {
  const taken = new Set(edges.map(({ details }) => details?.key));
  let count = 0;
  return () => {
    while (taken.has(`e${count}`)) count++;
    return `e${count++}`;
  };
}

function beside(keys: Fields, fields: Fields, key: string): Fields {
  for (const name in keys) if (Object.hasOwn(fields, name)) throw nameClash(name, key);
  return { ...keys, ...fields };
}

function* mapped<T>(items: readonly T[], map: (item: T) => unknown): Generator<unknown, void> {
  for (const item of items) yield map(item);
}
