import { NONE, type IndexedGraph } from "../../graph/indexed-graph.js";
import { splitInTwo } from "../bipartition.js";
import { EdgePalette } from "./edge-palette.js";

/**
 * Colours edges, where Δ is the most edges at one vertex: with Δ colours if the graph is bipartite
 * (Kőnig), at most Δ + 1 if it is simple (Misra and Gries), and otherwise below 2Δ. O(V · E) at worst.
 */
export function vizing(graph: IndexedGraph): Int32Array {
  const { offsets, targets, edges } = graph.incident;
  const { order, oddEdge } = splitInTwo(graph);
  const palette = new EdgePalette(graph);
  const lastJoinedTo = new Int32Array(graph.vertexCount).fill(NONE);
  const done = new Uint8Array(graph.vertexCount);
  const loopsAndParallels: number[] = [];
  // In breadth-first order an edge mostly meets a fresh vertex, and nothing has to be swapped.
  for (const vertex of order) {
    for (let arc = offsets[vertex]; arc < offsets[vertex + 1]; arc++) {
      const other = targets[arc];
      if (done[other]) continue;
      if (oddEdge === NONE) paintAcrossSides(palette, edges[arc], vertex, other);
      else if (other === vertex || lastJoinedTo[other] === vertex)
        loopsAndParallels.push(edges[arc]);
      else paintByFan(graph, palette, edges[arc], vertex);
      lastJoinedTo[other] = vertex;
    }
    done[vertex] = 1;
  }
  for (const edge of loopsAndParallels) {
    const ends = [graph.tails[edge], graph.heads[edge]];
    let colour = Math.max(palette.freeAt(ends[0]), palette.freeAt(ends[1]));
    while (ends.some((end) => palette.edgeAt(end, colour) !== NONE)) colour++;
    palette.paint([edge], [colour]);
  }
  return palette.colours;
}

/** With no odd cycle, the path that is swapped from one end cannot come round to the other. */
function paintAcrossSides(palette: EdgePalette, edge: number, one: number, other: number): void {
  const colour = palette.freeAt(one);
  palette.swapAlongPath(other, colour, palette.freeAt(other));
  palette.paint([edge], [colour]);
}

/** A fan is a list of edges at `centre`, each of which could take the colour of the next. */
function paintByFan(graph: IndexedGraph, palette: EdgePalette, edge: number, centre: number): void {
  const spare = palette.freeAt(centre);
  const fan = [edge];
  const positions = new Map<number, number>();
  const rotate = (length: number, last: number): void =>
    palette.paint(fan.slice(0, length), [
      ...fan.slice(1, length).map((e) => palette.colours[e]),
      last,
    ]);
  for (;;) {
    const tip = graph.opposite(fan[fan.length - 1], centre);
    if (palette.edgeAt(tip, spare) === NONE) return rotate(fan.length, spare);
    const wanted = palette.freeAt(tip);
    const holder = palette.edgeAt(centre, wanted);
    if (holder === NONE) return rotate(fan.length, wanted);
    const position = positions.get(holder);
    if (position !== undefined) {
      // Two tips want the same colour. The swap frees it at the centre, and can spoil only one.
      palette.swapAlongPath(centre, wanted, spare);
      const earlier = graph.opposite(fan[position - 1], centre);
      return rotate(palette.edgeAt(earlier, wanted) === NONE ? position : fan.length, wanted);
    }
    positions.set(holder, fan.push(holder) - 1);
  }
}
