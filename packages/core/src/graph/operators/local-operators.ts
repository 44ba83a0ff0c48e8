import type { Edge, EdgeProperties, EdgeReference } from "../elements.js";
import type { Graph } from "../graph.js";
import { badArgument } from "../graph-error.js";
import type { ReadonlyGraph } from "../readonly-graph.js";
import { checkFields } from "../check-fields.js";
import { derive } from "./derive.js";
import { existingKeys } from "./subgraphs.js";

export interface SplitOptions<K = string, E = unknown> {
  /** Picks the edges that go to the second vertex. By default, those whose tail is the one split. */
  readonly moves?: (edge: Edge<K, E>) => boolean;
  /** The properties of the new edge, from the first vertex to the second. */
  readonly edge?: EdgeProperties<E>;
}

/**
 * Merges vertices into one, `into`, which is a new key or one of theirs, and then keeps its properties.
 * No edge is lost: the result is multi, and edges among them become self-loops. O(V + E).
 */
export function identifyVertices<K, V, E>(
  graph: ReadonlyGraph<K, V, E>,
  keys: Iterable<NoInfer<K>>,
  into: NoInfer<K>,
): Graph<K, V, E> {
  const merged = existingKeys(graph, keys);
  const rename = (key: K): K => (merged.has(key) ? into : key);
  const kept = graph.vertices().filter(({ key }) => key === into || !merged.has(key));
  const edges = graph.edges().map((e) => ({ ...e, tail: rename(e.tail), head: rename(e.head) }));
  return derive(graph, merged.has(into) ? kept : [...kept, { key: into }], edges, true);
}

/** Removes an edge and identifies its ends, by default as its tail. O(V + E). */
export function contractEdge<K, V, E>(
  graph: ReadonlyGraph<K, V, E>,
  edge: EdgeReference<NoInfer<K>>,
  into?: NoInfer<K>,
): Graph<K, V, E> {
  const { id, tail, head } = graph.resolveEdge(edge);
  const key = into === undefined ? tail : into;
  const result = identifyVertices(graph, [tail, head], key);
  result.removeEdge({ id, tail: key, head: key });
  return result;
}

/**
 * Replaces a vertex by two with an edge between them, and shares out its edges. One of the two may keep
 * its key, and so its properties. A self-loop that moves leads from the second to the first. O(V + E).
 */
export function splitVertex<K, V, E>(
  graph: ReadonlyGraph<K, V, E>,
  key: NoInfer<K>,
  into: readonly [NoInfer<K>, NoInfer<K>],
  options: SplitOptions<NoInfer<K>, NoInfer<E>> = {},
): Graph<K, V, E> {
  existingKeys(graph, [key]);
  checkFields("the options", options, ["moves", "edge"]);
  if (into?.length !== 2) throw badArgument("the new keys", "a pair", into);
  const [first, second] = into;
  const { moves = (edge: Edge<K, E>): boolean => edge.tail === key } = options;
  const vertices = graph
    .vertices()
    .flatMap((vertex) =>
      vertex.key === key ? into.map((part) => (part === key ? vertex : { key: part })) : [vertex],
    );
  const edges = graph.edges().map((edge) => {
    if (edge.tail !== key && edge.head !== key) return edge;
    const end = moves(edge) ? second : first;
    if (edge.tail !== key) return { ...edge, head: end };
    return { ...edge, tail: end, head: edge.head === key ? first : edge.head };
  });
  const joining = { ...options.edge, tail: first, head: second };
  return derive(graph, vertices, [...edges, joining], needsMulti(graph, key, key));
}

/**
 * Puts a new vertex in the middle of an edge. Both halves have the edge's properties, less its key,
 * and half of its weight, so that distances stay as they were. O(V + E).
 */
export function subdivideEdge<K, V, E>(
  graph: ReadonlyGraph<K, V, E>,
  edge: EdgeReference<NoInfer<K>>,
  key: NoInfer<K>,
): Graph<K, V, E> {
  const whole = graph.resolveEdge(edge);
  const half = { ...whole, key: undefined, weight: whole.weight / 2 };
  const others = graph.edges().filter(({ id }) => id !== whole.id);
  const edges = [...others, { ...half, head: key }, { ...half, tail: key }];
  const multi = needsMulti(graph, whole.tail, whole.head);
  return derive(graph, [...graph.vertices(), { key }], edges, multi);
}

/** Opening an undirected self-loop leaves two edges between the same ends. */
function needsMulti<K, V, E>(graph: ReadonlyGraph<K, V, E>, tail: K, head: K): boolean {
  return graph.traits.multi || (!graph.directed && tail === head && graph.hasEdge(tail, head));
}
