import { IndexHeap } from "../../collections/index-heap.js";
import { NONE, type Adjacency, type IndexedGraph } from "../../graph/indexed-graph.js";

const MASK_BITS = 32;

/**
 * Brélaz's heuristic: the vertex whose neighbours show the most colours goes next, and takes the least
 * colour that they lack. It is exact on bipartite graphs. There may be no self-loop. O(E log V).
 */
export function dsatur(graph: IndexedGraph): Int32Array {
  const adjacency = graph.incident;
  const { offsets, targets } = adjacency;
  const colours = new Int32Array(graph.vertexCount).fill(NONE);
  const saturations = new Int32Array(graph.vertexCount);
  // The colours beside each vertex: the first 32 as bits, and the rare others in sets.
  const masks = new Int32Array(graph.vertexCount);
  const others = new Map<number, Set<number>>();
  const isBeside = (vertex: number, colour: number): boolean =>
    colour < MASK_BITS
      ? (masks[vertex] & (1 << colour)) !== 0
      : others.get(vertex)?.has(colour) === true;

  const queue = new IndexHeap(graph.vertexCount);
  colours.forEach((_, vertex) => queue.set(vertex, urgency(adjacency, vertex, 0)));
  for (let vertex = queue.pop(); vertex !== NONE; vertex = queue.pop()) {
    let colour = 0;
    while (isBeside(vertex, colour)) colour++;
    colours[vertex] = colour;
    for (let arc = offsets[vertex]; arc < offsets[vertex + 1]; arc++) {
      const next = targets[arc];
      if (colours[next] !== NONE || isBeside(next, colour)) continue;
      if (colour < MASK_BITS) masks[next] |= 1 << colour;
      else others.set(next, (others.get(next) ?? new Set<number>()).add(colour));
      queue.set(next, urgency(adjacency, next, ++saturations[next]));
    }
  }
  return colours;
}

/** A priority that puts the most saturated vertex first, and of those the one of highest degree. */
export function urgency(
  { offsets, targets }: Adjacency,
  vertex: number,
  saturation: number,
): number {
  return -(saturation * (targets.length + 1) + offsets[vertex + 1] - offsets[vertex]);
}

export function colourCount(colours: Int32Array): number {
  return colours.reduce((count, colour) => Math.max(count, colour + 1), 0);
}
