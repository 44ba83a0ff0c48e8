// Recursion would overflow the stack here, and anything quadratic would never end.
import { expect, test } from "vitest";
import * as lib from "../graph/index.js";

const SIZE = 1_000_000;
const LAST = SIZE - 1;

const chain = new lib.Graph<number>({ directed: true });
for (let key = 1; key < SIZE; key++) chain.addEdge(key - 1, key);
// The chain closed into a ring of odd length, with one negative edge.
const ring = chain.clone();
ring.addEdge(LAST, 1, { weight: -SIZE });

function count(items) {
  let seen = 0;
  for (const iterator = items[Symbol.iterator](); !iterator.next().done;) seen++;
  return seen;
}

const CASES: Record<string, [() => unknown, unknown]> = {
  bfs: [() => count(lib.bfs(chain, 0)), SIZE],
  dfs: [() => count(lib.dfs(chain, 0, { order: "post" })), SIZE],
  topologicalSort: [() => lib.topologicalSort(chain, { compare: (a, b) => b - a }).at(-1), LAST],
  findCycle: [() => lib.findCycle(ring).vertices.length, LAST],
  countCycles: [() => lib.countCycles(ring), 1],
  wouldCreateCycle: [() => chain.wouldCreateCycle(LAST, 0), true],
  shortestPath: [() => lib.shortestPath(chain, 0, LAST).weight, LAST],
  shortestPaths: [() => lib.shortestPaths(chain, 0).distanceTo(LAST), LAST],
  aStar: [() => lib.aStar(chain, 0, LAST, (key) => LAST - key).weight, LAST],
  findNegativeCycle: [() => lib.findNegativeCycle(ring).weight, -2],
  allSimplePaths: [() => count(lib.allSimplePaths(chain, 0, LAST)), 1],
  stronglyConnectedComponents: [() => lib.stronglyConnectedComponents(ring).length, 2],
  bridges: [() => lib.bridges(ring).length, 1],
  cutVertices: [() => lib.cutVertices(chain).length, SIZE - 2],
  minimumSpanningTree: [() => lib.minimumSpanningTree(chain).weight, LAST],
  minimumSpanningArborescence: [() => lib.minimumSpanningArborescence(ring, 0).weight, LAST],
  transitiveReduction: [() => lib.transitiveReduction(chain).edgeCount, LAST],
  pageRank: [() => lib.pageRank(chain, { iterations: 2 }).size, SIZE],
  graphProperties: [() => lib.graphProperties(chain).tree, true],
  maxFlow: [() => lib.maxFlow(chain, 0, LAST).value, 1],
  maxBipartiteMatching: [() => lib.maxBipartiteMatching(chain).length, SIZE / 2],
  perfectMatching: [() => lib.perfectMatching(ring).length, SIZE / 2],
  maxWeightMatching: [() => lib.maxWeightMatching(chain).length, SIZE / 2],
  colourEdges: [() => lib.colourEdges(ring).length, SIZE],
  colourVerticesExactly: [() => lib.colourVerticesExactly(ring, 2), undefined],
};

test.each(Object.keys(CASES))("%s handles a million vertices in a row", async (name) => {
  const [run, expected] = CASES[name];
  expect(await run()).toBe(expected);
});

test("results that could never fit are refused", () => {
  for (const make of [lib.transitiveClosure, lib.complement, lib.adjacencyMatrix]) {
    expect(() => make(chain)).toThrow(expect.objectContaining({ code: "RESOURCE_EXHAUSTED" }));
  }
});
