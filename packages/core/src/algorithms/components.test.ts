import { expect, test } from "vitest";
import * as lib from "../graph/index.js";
import { forAllGraphs } from "./test-support/arbitrary-graphs.js";
import { pieceCount, reachability } from "./test-support/brute-force.js";

test("strong components are the classes of mutual reachability, in topological order", () => {
  forAllGraphs({ maxVertices: 9 }, (graph) => {
    const reaches = reachability(graph);
    const components = lib.stronglyConnectedComponents(graph);
    const place = (key) => components.findIndex((component) => component.includes(key));
    expect(components.flat().sort()).toEqual(graph.keys());
    expect(graph.keys().map((key) => components[place(key)])).toEqual(
      graph.keys().map((a) => graph.keys().filter((b) => reaches[a][b] && reaches[b][a])),
    );
    expect(graph.edges().filter(({ tail, head }) => place(tail) > place(head))).toEqual([]);
  });
});

test("weak components are the classes of reachability without direction", () => {
  forAllGraphs({ maxEdges: 6 }, (graph) => {
    const pieces = reachability(graph.clone({ directed: false }))
      .map((row) => graph.keys().filter((key) => row[key]))
      .filter((piece, key) => piece[0] === key);
    expect(lib.weaklyConnectedComponents(graph)).toEqual(pieces);
  });
});

test("bridges and cut vertices are those whose removal leaves more pieces", () => {
  forAllGraphs({ maxVertices: 9, maxEdges: 12 }, (graph) => {
    const [keys, edges] = [graph.keys(), graph.edges()];
    const splits = (keys, edges) =>
      pieceCount(keys, edges) > pieceCount(graph.keys(), graph.edges());
    const apartFrom = (key) => edges.filter(({ tail, head }) => tail !== key && head !== key);
    expect(lib.bridges(graph)).toEqual(edges.filter((_, i) => splits(keys, edges.toSpliced(i, 1))));
    expect(lib.cutVertices(graph)).toEqual(
      keys.filter((key) => splits(keys.toSpliced(key, 1), apartFrom(key))),
    );
  });
});
