import { minimumArborescence } from "../algorithms/arborescence.js";
import { dijkstra } from "../algorithms/dijkstra.js";
import type { Tree } from "../api/types.js";
import { firstNegative, IndexedGraph } from "../graph/indexed-graph.js";
import { LanternError } from "../lantern-error.js";
import { quote } from "../quote.js";
import { IN, type Side } from "../store/port-table.js";
import type { Neighbourhood } from "./neighbourhood.js";

/** So that no path of 2^32 edges adds up to Infinity, which means "cannot be crossed". */
const MAX_COST = 2 ** 990;

/**
 * Reduces a neighbourhood to a tree that grows from its seeds, the way the walk went, and drops the
 * vertices that the tree cannot reach. `sides` says which edges were followed backwards.
 */
export function reduceToTree(
  found: Neighbourhood,
  sides: readonly Side[],
  seedCount: number,
  tree: Tree,
): void {
  const { vertexCount, edgeCount } = found;
  const from: number[] = [];
  const to: number[] = [];
  const costs: number[] = [];
  for (let row = 0; row < edgeCount; row++) {
    from.push(sides[row] === IN ? found.heads[row] : found.tails[row]);
    to.push(sides[row] === IN ? found.tails[row] : found.heads[row]);
    costs.push(costOf(found.weights[row], tree));
  }
  if (tree === "spt_cost") refuseNegative(found, costs);

  // One root above all the seeds, and no other way into a seed.
  const root = vertexCount;
  for (let row = 0; row < edgeCount; row++) if (to[row] < seedCount) costs[row] = Infinity;
  for (let seed = 0; seed < seedCount; seed++) {
    from.push(root);
    to.push(seed);
    costs.push(0);
  }
  const graph = new IndexedGraph({
    vertexCount: root + 1,
    tails: from,
    heads: to,
    weights: costs,
    directed: true,
  });
  const parentEdges = tree.startsWith("spt")
    ? dijkstra(graph, root, costs).parentEdges
    : minimumArborescence(graph, root, costs);

  const positions = keepVertices(found, (position) => parentEdges[position] >= 0);
  found.edgeCount = 0;
  for (let row = 0; row < edgeCount; row++) {
    if (parentEdges[to[row]] !== row) continue;
    const kept = found.edgeCount++;
    found.tails[kept] = positions[found.tails[row]];
    found.heads[kept] = positions[found.heads[row]];
    found.weights[kept] = found.weights[row];
    found.edges[kept] = found.edges[row];
  }
}

function costOf(score: number, tree: Tree): number {
  if (tree === "spt_relevance") return score > 0 ? Math.min(MAX_COST, 1 / score) : Infinity;
  return Math.max(-MAX_COST, Math.min(MAX_COST, tree === "mst_relevance" ? -score : score));
}

function refuseNegative(found: Neighbourhood, costs: number[]): void {
  const row = firstNegative(costs);
  if (row < 0) return;
  const edge = `${quote(found.keyAt(found.tails[row]))} → ${quote(found.keyAt(found.heads[row]))}`;
  const problem = `spt_cost needs scores of 0 or more, but ${edge} scores ${found.weights[row]}`;
  throw new LanternError("FAILED_PRECONDITION", problem);
}

/** Returns the new position of each vertex that stays. */
function keepVertices(found: Neighbourhood, stays: (position: number) => boolean): number[] {
  const { vertexCount, vertices, depths } = found;
  const positions: number[] = [];
  found.vertexCount = 0;
  for (let position = 0; position < vertexCount; position++) {
    positions.push(found.vertexCount);
    if (!stays(position)) continue;
    vertices[found.vertexCount] = vertices[position];
    depths[found.vertexCount++] = depths[position];
  }
  return positions;
}
