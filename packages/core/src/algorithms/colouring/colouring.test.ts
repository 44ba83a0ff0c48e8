import fc from "fast-check";
import { expect, test } from "vitest";
import * as lib from "../../graph/index.js";
import {
  arbitraryGraph,
  completeGraph,
  forAllGraphs,
  sketch,
} from "../test-support/arbitrary-graphs.js";

const touch = (a, b) => [a.tail, a.head].some((end) => end === b.tail || end === b.head);
const widest = (graph) => Math.max(...graph.keys().map((key) => graph.incidentEdges(key).length));
const keeping = (graph, test) => lib.spanningSubgraph(graph, graph.edges().filter(test));
const loopless = (graph) => keeping(graph, ({ tail, head }) => tail !== head);

/** Each checks a colouring, and returns how many colours it uses. */
function vertexColours(graph, colours) {
  expect([...colours.keys()]).toEqual(graph.keys());
  expect(graph.edges().filter((e) => colours.get(e.tail) === colours.get(e.head))).toEqual([]);
  expect(Math.min(...colours.values())).toBe(0);
  return Math.max(...colours.values()) + 1;
}

function edgeColours(graph, edges) {
  const clashes = (a) =>
    a.colour < 0 || edges.some((b) => a !== b && a.colour === b.colour && touch(a, b));
  expect([edges.length, edges.filter(clashes)]).toEqual([graph.edgeCount, []]);
  return Math.max(-1, ...edges.map(({ colour }) => colour)) + 1;
}

function fewestColours(items, conflict) {
  const extend = (colours, limit) =>
    colours.length === items.length ||
    Array.from({ length: Math.min(limit, Math.max(-1, ...colours) + 2) }).some(
      (_, colour) =>
        colours.every(
          (other, i) => other !== colour || !conflict(items[i], items[colours.length]),
        ) && extend([...colours, colour], limit),
    );
  let limit = 0;
  while (!extend([], limit)) limit++;
  return limit;
}

test("the quick vertex colouring is proper, and exact on bipartite graphs", () => {
  forAllGraphs({ maxVertices: 12, maxEdges: 40 }, (drawn) => {
    const graph = loopless(drawn);
    expect(vertexColours(graph, lib.colourVertices(graph))).toBeLessThanOrEqual(widest(graph) + 1);
    const bipartite = keeping(drawn, ({ tail, head }) => (tail + head) % 2 === 1);
    expect(vertexColours(bipartite, lib.colourVertices(bipartite))).toBeLessThanOrEqual(2);
  });
  expect(vertexColours(completeGraph(40), lib.colourVertices(completeGraph(40)))).toBe(40);
});

test("the quick edge colouring keeps its three bounds", () => {
  forAllGraphs({ directed: false, maxVertices: 12, maxEdges: 90 }, (graph) => {
    const simple = keeping(
      graph,
      (e) => e.tail !== e.head && graph.edge(e.tail, e.head).id === e.id,
    );
    const bipartite = keeping(graph, ({ tail, head }) => (tail + head) % 2 === 1);
    const used = (part) => edgeColours(part, lib.colourEdges(part));
    expect(used(graph)).toBeLessThanOrEqual(Math.max(0, 2 * widest(graph) - 1));
    expect(used(simple)).toBeLessThanOrEqual(widest(simple) + 1);
    expect(used(bipartite)).toBe(widest(bipartite));
  });
});

test("exact vertex colouring succeeds with the fewest colours, and not with one less", async () => {
  const check = async (drawn) => {
    const graph = loopless(drawn);
    const fewest = fewestColours(graph.keys(), (a, b) => graph.hasEdge(a, b));
    expect(vertexColours(graph, await lib.colourVerticesExactly(graph, fewest))).toBe(fewest);
    expect(await lib.colourVerticesExactly(graph, fewest - 1)).toBeUndefined();
  };
  const graphs = fc.noBias(arbitraryGraph({ directed: false, maxVertices: 14, maxEdges: 60 }));
  await fc.assert(fc.asyncProperty(graphs, check), { numRuns: 300 });
});

test("exact edge colouring succeeds with the fewest colours, and not with one less", async () => {
  const check = async (graph) => {
    const fewest = fewestColours(graph.edges(), touch);
    expect(edgeColours(graph, await lib.colourEdgesExactly(graph, fewest))).toBe(fewest);
    if (fewest > 0) expect(await lib.colourEdgesExactly(graph, fewest - 1)).toBeUndefined();
  };
  await fc.assert(fc.asyncProperty(arbitraryGraph({ maxEdges: 11 }), check), { numRuns: 300 });
});

test("the Petersen graph needs three colours for its vertices and four for its edges", async () => {
  const graph = sketch("ab bc cd de ea af bg ch di ej fh hj jg gi if", { directed: false });
  expect(vertexColours(graph, await lib.colourVerticesExactly(graph, 3))).toBe(3);
  expect(await lib.colourEdgesExactly(graph, 3)).toBeUndefined();
});

test("a self-loop allows no vertex colouring", async () => {
  expect(() => lib.colourVertices(sketch("ab bb"))).toThrow('"b" to "b" is a self-loop');
  expect(await lib.colourVerticesExactly(sketch("ab bb"), 9)).toBeUndefined();
});

test("a hopeless search lets timers run, and ends when aborted", async () => {
  // Mycielski's graph of 191 vertices has no triangle, yet needs eight colours.
  const graph = completeGraph(2);
  for (let size = 2; size < 191; size = 2 * size + 1) {
    for (const { tail, head } of graph.edges()) {
      graph.addEdge(tail + size, head);
      graph.addEdge(tail, head + size);
    }
    for (let key = 0; key < size; key++) graph.addEdge(key + size, 2 * size);
  }
  const search = (signal) => lib.colourVerticesExactly(graph, 7, { signal });
  await expect(search(AbortSignal.timeout(20))).rejects.toMatchObject({
    code: "DEADLINE_EXCEEDED",
  });
  await expect(search(AbortSignal.abort("no"))).rejects.toMatchObject({
    code: "CANCELLED",
    cause: "no",
  });
});
