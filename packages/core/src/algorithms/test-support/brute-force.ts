// Slow, obvious answers that share no code with the algorithms.
import { expect } from "vitest";

export const total = (edges) => edges.reduce((sum, edge) => sum + edge.weight, 0);

/** Each way that an edge can be crossed. */
export function arcsOf(graph) {
  return graph.edges().flatMap((edge) => {
    const forwards = { ...edge, from: edge.tail, to: edge.head };
    const isOneWay = graph.directed || edge.tail === edge.head;
    return isOneWay ? [forwards] : [forwards, { ...edge, from: edge.head, to: edge.tail }];
  });
}

/** Floyd-Warshall. A vertex on a negative cycle is at a negative distance from itself. */
export function allDistances(graph, weight = (edge) => edge.weight) {
  const keys = graph.keys();
  const rows = keys.map((from) => keys.map((to) => (from === to ? 0 : Infinity)));
  for (const arc of arcsOf(graph)) {
    rows[arc.from][arc.to] = Math.min(rows[arc.from][arc.to], weight(arc));
  }
  for (const via of keys) {
    for (const from of keys) {
      for (const to of keys) {
        rows[from][to] = Math.min(rows[from][to], rows[from][via] + rows[via][to]);
      }
    }
  }
  return rows;
}

export const reachability = (graph) =>
  allDistances(graph, () => 0).map((row) => row.map((distance) => distance === 0));

/** The number of pieces, ignoring direction. */
export function pieceCount(keys, edges) {
  let pieces = keys.map((key) => [key]);
  for (const { tail, head } of edges) {
    const touches = (piece) => piece.includes(tail) || piece.includes(head);
    pieces = [pieces.filter(touches).flat(), ...pieces.filter((piece) => !touches(piece))];
  }
  return pieces.length;
}

/** Every walk from `source` that repeats no edge and goes on from no vertex twice, as its arcs. */
export function walksFrom(graph, source) {
  const arcs = arcsOf(graph);
  const walks = [[]];
  for (const walk of walks) {
    const here = walk.at(-1)?.to ?? source;
    if (walk.some((arc) => arc.from === here)) continue;
    for (const arc of arcs) {
      if (arc.from === here && walk.every(({ id }) => id !== arc.id)) walks.push([...walk, arc]);
    }
  }
  return walks;
}

export function subsets(items) {
  return items.reduce((all, item) => all.concat(all.map((subset) => [...subset, item])), [[]]);
}

/** Checks that each edge joins its two vertices, and that no vertex repeats. */
export function expectWalk(graph, { vertices, edges, weight }, { closed = false } = {}) {
  const joins = ({ tail, head }, index) => {
    const [from, to] = [vertices[index], vertices[(index + 1) % vertices.length]];
    return (tail === from && head === to) || (!graph.directed && tail === to && head === from);
  };
  expect([edges.length, edges.every(joins), new Set(vertices).size, weight]).toEqual([
    vertices.length - (closed ? 0 : 1),
    true,
    vertices.length,
    total(edges),
  ]);
}

/** The error that a call throws. */
export function failure(call) {
  try {
    call();
  } catch (error) {
    return error;
  }
  throw new Error("the call did not throw");
}
