import { seededRandom } from "../harness/random.js";

export interface EdgeList {
  readonly tails: string[];
  readonly heads: string[];
  readonly weights: number[];
}

export interface Workload {
  readonly edges: EdgeList;
  /** The same pairs, each led from its lower vertex to its higher, so that there is no cycle. */
  readonly acyclicEdges: EdgeList;
  readonly source: string;
  readonly routes: [source: string, target: string][];
}

const EDGES_PER_VERTEX = 10;
export const ROUTE_COUNT = 20;

/** A random directed graph with string keys and whole weights, in which no pair is joined twice. */
export function seededWorkload(edgeCount: number): Workload {
  const random = seededRandom(6);
  const vertexCount = edgeCount / EDGES_PER_VERTEX;
  const keys = Array.from({ length: vertexCount }, (_, vertex) => `v${vertex}`);
  const pick = (count: number): number => Math.floor(random() * count);
  const weights: number[] = [];
  const edges: EdgeList = { tails: [], heads: [], weights };
  const acyclicEdges: EdgeList = { tails: [], heads: [], weights };
  for (const joined = new Set<number>(); joined.size < edgeCount;) {
    const [tail, head] = [pick(vertexCount), pick(vertexCount)];
    const [low, high] = [Math.min(tail, head), Math.max(tail, head)];
    if (low === high || joined.has(low * vertexCount + high)) continue;
    joined.add(low * vertexCount + high);
    weights.push(1 + pick(100));
    edges.tails.push(keys[tail]);
    edges.heads.push(keys[head]);
    acyclicEdges.tails.push(keys[low]);
    acyclicEdges.heads.push(keys[high]);
  }
  const routes = Array.from({ length: ROUTE_COUNT }, (): [string, string] => [
    edges.tails[pick(edgeCount)],
    edges.heads[pick(edgeCount)],
  ]);
  return { edges, acyclicEdges, source: edges.tails[0], routes };
}
