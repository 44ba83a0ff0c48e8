import { dotAttributes, dotString, plainText, showsAsItself } from "./dot-syntax.js";
import type { Attributes, Edge, Vertex } from "./elements.js";
import type { ReadonlyGraph } from "./readonly-graph.js";
import { checkFields } from "./check-fields.js";

export interface DotOptions<K = string, V = unknown, E = unknown> {
  /** Graphviz attributes of the whole drawing, such as `label` or `rankdir`. */
  readonly attributes?: Attributes;
  /** Attributes to lay over each vertex's own. */
  readonly vertex?: Attributes | ((vertex: Vertex<K, V>) => Attributes | undefined);
  /** Attributes to lay over each edge's own. */
  readonly edge?: Attributes | ((edge: Edge<K, E>) => Attributes | undefined);
}

/**
 * The graph in Graphviz's DOT language, drawn with the attributes of its vertices and edges. Unless it
 * has a label, an edge shows its type, and its weight if any edge's is not 1. O(V + E).
 */
export function toDot<K, V, E>(
  graph: ReadonlyGraph<K, V, E>,
  options: DotOptions<NoInfer<K>, NoInfer<V>, NoInfer<E>> = {},
): string {
  checkFields("the options", options, ["attributes", "vertex", "edge"]);
  const [keyword, arrow] = graph.directed ? ["digraph", "->"] : ["graph", "--"];
  const lines = [`${keyword} ${graph.name === "" ? "" : `${dotString(graph.name)} `}{`];
  const whole = dotAttributes(options.attributes ?? {});
  if (whole !== "") lines.push(`  graph${whole};`);

  const ids = distinctIds(graph.keys());
  for (const vertex of graph.vertices()) {
    const text = plainText(vertex.key);
    const label = ids.get(vertex.key) === text && showsAsItself(text) ? undefined : text;
    const attributes = { label, ...vertex.attributes, ...styleOf(options.vertex, vertex) };
    lines.push(`  ${dotString(ids.get(vertex.key)!)}${dotAttributes(attributes)};`);
  }
  const edges = graph.edges();
  const weighted = edges.some(({ weight }) => weight !== 1);
  for (const edge of edges) {
    const label = [edge.type ?? [], weighted ? edge.weight : []].flat().join(" ") || undefined;
    const attributes = { label, ...edge.attributes, ...styleOf(options.edge, edge) };
    const [tail, head] = [edge.tail, edge.head].map((key) => dotString(ids.get(key)!));
    lines.push(`  ${tail} ${arrow} ${head}${dotAttributes(attributes)};`);
  }
  return `${lines.join("\n")}\n}\n`;
}

function styleOf<T>(
  style: Attributes | ((element: T) => Attributes | undefined) | undefined,
  element: T,
): Attributes | undefined {
  return typeof style === "function" ? style(element) : style;
}

/** Keys such as 1 and "1" print alike, and must still be two vertices in the drawing. */
function distinctIds<K>(keys: K[]): Map<K, string> {
  const taken = new Set<unknown>(keys.filter((key) => typeof key === "string"));
  return new Map(
    keys.map((key, index) => {
      if (typeof key === "string") return [key, key];
      let id = plainText(key);
      while (taken.has(id)) id += `#${index}`;
      taken.add(id);
      return [key, id];
    }),
  );
}
