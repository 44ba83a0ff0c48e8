import type { Edge } from "../graph/elements.js";
import { indexesWhere, NONE } from "../graph/indexed-graph.js";
import type { ReadonlyGraph } from "../graph/readonly-graph.js";
import { blockLabels, groupByLabel, strongLabels, weakLabels } from "./component-labels.js";
import { viewOf, type EdgeTypeOption } from "./inputs.js";

/**
 * The largest groups in which every vertex reaches every other. No edge leads from a group to an
 * earlier one, and each lists its vertices in the order they were added. O(V + E).
 */
export function stronglyConnectedComponents<K, V, E>(
  graph: ReadonlyGraph<K, V, E>,
  options: EdgeTypeOption = {},
): K[][] {
  const view = viewOf(graph, options, ["edgeType"]);
  const label = view.indexed.directed ? strongLabels : weakLabels;
  return groupByLabel(label(view.indexed), (vertex) => view.key(vertex));
}

/** The separate pieces of the graph, ignoring direction, in the order they were added. O(V + E). */
export function weaklyConnectedComponents<K, V, E>(
  graph: ReadonlyGraph<K, V, E>,
  options: EdgeTypeOption = {},
): K[][] {
  const view = viewOf(graph, options, ["edgeType"]);
  return groupByLabel(weakLabels(view.indexed), (vertex) => view.key(vertex));
}

/** The edges whose removal would split a piece of the graph, ignoring direction. O(V + E). */
export function bridges<K, V, E>(
  graph: ReadonlyGraph<K, V, E>,
  options: EdgeTypeOption = {},
): Edge<K, E>[] {
  const view = viewOf(graph, options, ["edgeType"]);
  const { labels, count } = blockLabels(view.indexed);
  const sizes = new Int32Array(count);
  for (const label of labels) if (label !== NONE) sizes[label]++;
  const isAlone = (edge: number): boolean => labels[edge] !== NONE && sizes[labels[edge]] === 1;
  return view.edges(indexesWhere(labels.length, isAlone));
}

/** The vertices whose removal would split a piece of the graph, ignoring direction. O(V + E). */
export function cutVertices<K, V, E>(
  graph: ReadonlyGraph<K, V, E>,
  options: EdgeTypeOption = {},
): K[] {
  const view = viewOf(graph, options, ["edgeType"]);
  const { labels } = blockLabels(view.indexed);
  const { offsets, edges } = view.indexed.incident;
  const isInTwoBlocks = (vertex: number): boolean => {
    let block = NONE;
    for (let arc = offsets[vertex]; arc < offsets[vertex + 1]; arc++) {
      const label = labels[edges[arc]];
      if (block === NONE) block = label;
      else if (label !== NONE && label !== block) return true;
    }
    return false;
  };
  return view.keys(indexesWhere(view.indexed.vertexCount, isInTwoBlocks));
}
