import * as lib from "@lantern/core/graph";
import fc from "fast-check";
import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { expect, test } from "vitest";

type Row = [tail: number, head: number, weight: number];

/** Graphs too large for brute force. NetworkX's simple graphs allow one edge for each pair. */
const arbitraryCase = fc.integer({ min: 8, max: 70 }).chain((size) => {
  const row = fc.tuple(fc.nat(size - 1), fc.nat(size - 1), fc.nat(20));
  const selector = ([tail, head]: Row) => Math.min(tail, head) * size + Math.max(tail, head);
  const edges = fc.uniqueArray(row, {
    selector,
    minLength: size >> 1,
    maxLength: 4 * size,
    size: "max",
  });
  return fc.record({ size: fc.constant(size), edges });
});

function build(directed: boolean, size: number, rows: Row[]) {
  const vertices = Array.from({ length: size }, (_, key) => ({ key }));
  const edges = rows.map(([tail, head, weight]) => ({ tail, head, weight }));
  return lib.Graph.from({ vertices, edges }, { directed });
}

const rising = (a, b) => a - b;
const inOrder = (lists) => lists.sort((a, b) => a[0] - b[0] || a[1] - b[1]);
const groups = (lists) => inOrder(lists.map((list) => list.sort(rising)));
const pairs = (edges) => groups(edges.map(({ tail, head }) => [tail, head]));
const total = (items) => items.reduce((sum, { weight }) => sum + weight, 0);

function analyse({ size, edges }: { size: number; edges: Row[] }) {
  const [directed, undirected] = [build(true, size, edges), build(false, size, edges)];
  const loopless = edges.filter(([tail, head]) => tail !== head);
  const acyclic = build(
    true,
    size,
    loopless.map(([t, h, w]) => [Math.max(t, h), Math.min(t, h), w]),
  );
  const signed = build(
    true,
    size,
    edges.map(([t, h, w]) => [t, h, w + 3 * (t % 7) - 3 * (h % 7)]),
  );
  const bipartite = build(
    false,
    2 * size,
    edges.map(([t, h, w]) => [t, size + h, w]),
  );
  return {
    depths: inOrder(Array.from(lib.bfs(directed, 0), ({ vertex, depth }) => [vertex, depth])),
    distances: [...lib.shortestPaths(directed, 0).distances()],
    signedDistances: [...lib.shortestPaths(signed, 0).distances()],
    strong: groups(lib.stronglyConnectedComponents(directed)),
    weak: lib.weaklyConnectedComponents(directed),
    bridges: pairs(lib.bridges(undirected)),
    cutVertices: lib.cutVertices(undirected),
    lightestForest: total(lib.minimumSpanningForest(undirected)),
    heaviestForest: total(lib.maximumSpanningForest(undirected)),
    arborescence: lib.minimumSpanningArborescence(directed, 0).weight,
    order: lib.topologicalSort(acyclic, { compare: rising }),
    reduction: pairs(lib.transitiveReduction(acyclic).edges()),
    closure: lib.transitiveClosure(directed).edgeCount,
    cycles: lib.countCycles(lib.inducedSubgraph(directed, directed.keys().slice(0, 14))),
    triangles: lib.countCycles(undirected, { length: 3 }),
    paths: [...lib.allSimplePaths(directed, 0, 1, { maxLength: 5 })].length,
    flow: lib.maxFlow(directed, 0, 1).value,
    undirectedFlow: lib.maxFlow(undirected, 0, 1).value,
    matching: lib.maxMatching(undirected).length,
    bipartiteMatching: lib.maxBipartiteMatching(bipartite).length,
    matchingWeight: total(lib.maxWeightMatching(undirected)),
    ranks: Array.from(lib.pageRank(directed, { weighted: true }).values(), (rank) =>
      expect.closeTo(rank, 7),
    ),
  };
}

test("the algorithms agree with NetworkX", () => {
  const cases = fc.sample(fc.noBias(arbitraryCase), 40);
  const script = join(import.meta.dirname, "networkx-algorithms.py");
  const python = spawnSync("/usr/bin/python3", [script], {
    input: JSON.stringify(cases),
    encoding: "utf8",
  });
  if (python.status !== 0) {
    throw new Error(`This test needs Debian's python3-networkx.\n${python.error ?? python.stderr}`);
  }
  expect(JSON.parse(python.stdout)).toEqual(cases.map(analyse));
});
