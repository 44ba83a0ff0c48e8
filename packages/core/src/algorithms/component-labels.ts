import { NONE, type IndexedGraph } from "../graph/indexed-graph.js";
import { DisjointSets } from "./disjoint-sets.js";

/** A partition: each member's label is a number below `count`, or -1 if it is in no part. */
export interface Labelling {
  readonly labels: Int32Array;
  readonly count: number;
}

/** Labels vertices by weak component, numbered in the order of their first vertices. O(V + E). */
export function weakLabels({ vertexCount, edgeCount, tails, heads }: IndexedGraph): Labelling {
  const sets = new DisjointSets(vertexCount);
  for (let edge = 0; edge < edgeCount; edge++) sets.join(tails[edge], heads[edge]);
  const labels = new Int32Array(vertexCount).fill(NONE);
  let count = 0;
  for (let vertex = 0; vertex < vertexCount; vertex++) {
    const leader = sets.find(vertex);
    if (labels[leader] === NONE) labels[leader] = count++;
    labels[vertex] = labels[leader];
  }
  return { labels, count };
}

/**
 * Labels vertices by strong component, so that no edge leads to a smaller label. This is Tarjan's
 * algorithm with Pearce's single array: `marks` holds a vertex's low link while it is open, and then
 * its component, counted down from above every low link. O(V + E).
 */
export function strongLabels(graph: IndexedGraph): Labelling {
  const { vertexCount } = graph;
  const { offsets, targets } = graph.outgoing;
  const marks = new Int32Array(vertexCount);
  const [path, resumeAt, entered, open] = [0, 1, 2, 3].map(() => new Int32Array(vertexCount));
  let component = 2 * vertexCount + 1;
  let clock = 0;
  let openCount = 0;
  for (let start = vertexCount - 1; start >= 0; start--) {
    if (marks[start] !== 0) continue;
    path[0] = open[openCount++] = start;
    marks[start] = entered[0] = ++clock;
    resumeAt[0] = offsets[start];
    for (let depth = 0; depth >= 0;) {
      const vertex = path[depth];
      const end = offsets[vertex + 1];
      let arc = resumeAt[depth];
      let low = marks[vertex];
      for (; arc < end && marks[targets[arc]] !== 0; arc++)
        low = Math.min(low, marks[targets[arc]]);
      marks[vertex] = low;
      if (arc < end) {
        // Coming back to the same arc picks up the child's low link.
        resumeAt[depth++] = arc;
        const child = (path[depth] = open[openCount++] = targets[arc]);
        marks[child] = entered[depth] = ++clock;
        resumeAt[depth] = offsets[child];
      } else if (low === entered[depth--]) {
        component--;
        do marks[open[--openCount]] = component;
        while (open[openCount] !== vertex);
      }
    }
  }
  for (let vertex = 0; vertex < vertexCount; vertex++) marks[vertex] -= component;
  return { labels: marks, count: 2 * vertexCount + 1 - component };
}

/**
 * Labels edges by block: two share a label when one cycle holds both, ignoring direction. A self-loop
 * is in no block. Hopcroft and Tarjan's algorithm, O(V + E).
 */
export function blockLabels(graph: IndexedGraph): Labelling {
  const { offsets, targets, edges } = graph.incident;
  const labels = new Int32Array(graph.edgeCount).fill(NONE);
  const nextArcs = offsets.slice();
  const [entered, lows, entries] = [0, 1, 2].map(() => new Int32Array(graph.vertexCount));
  const open: number[] = [];
  let count = 0;
  let clock = 0;
  for (let start = 0; start < graph.vertexCount; start++) {
    if (entered[start] !== 0) continue;
    entered[start] = lows[start] = ++clock;
    entries[start] = NONE;
    for (let vertex = start; vertex !== start || nextArcs[start] < offsets[start + 1];) {
      const arc = nextArcs[vertex]++;
      if (arc === offsets[vertex + 1]) {
        const parent = graph.opposite(entries[vertex], vertex);
        if (lows[vertex] >= entered[parent]) {
          while (labels[entries[vertex]] === NONE) labels[open.pop()!] = count;
          count++;
        }
        lows[parent] = Math.min(lows[parent], lows[vertex]);
        vertex = parent;
      } else if (entered[targets[arc]] === 0) {
        vertex = targets[arc];
        entered[vertex] = lows[vertex] = ++clock;
        open.push((entries[vertex] = edges[arc]));
      } else if (entered[targets[arc]] < entered[vertex] && edges[arc] !== entries[vertex]) {
        open.push(edges[arc]);
        lows[vertex] = Math.min(lows[vertex], entered[targets[arc]]);
      }
    }
  }
  return { labels, count };
}

/** The members of each part, in rising order, as `member` shows them. */
export function groupByLabel<T>({ labels, count }: Labelling, member: (index: number) => T): T[][] {
  const groups = new Array<T[]>(count);
  for (let index = 0; index < labels.length; index++) {
    const label = labels[index];
    if (label === NONE) continue;
    if (groups[label] === undefined) groups[label] = [member(index)];
    else groups[label].push(member(index));
  }
  return groups;
}
