import * as lantern from "@lantern/core/graph";
import type { AbstractGraph } from "graphology-types";
import { createRequire } from "node:module";
import type { EdgeList } from "./workload.js";

/** One library's way to do each task. A task returns a summary, which all must agree on. */
export interface Contender<G> {
  build(edges: EdgeList): G;
  /** Drops what the library keeps between calls, so that the next one pays for its own index. */
  forget?(graph: G): void;
  /** The sum of the depths of the vertices reached. */
  bfs?(graph: G, source: string): number;
  /** The weight of the lightest path to each of `targets`, summed, from one search to everywhere. */
  dijkstra?(graph: G, source: string, targets: string[]): number;
  /** The weight of the lightest path between two vertices, or 0 if there is none. */
  route(graph: G, source: string, target: string): number;
  /** The number of components. */
  strongComponents?(graph: G): number;
  topologicalSort?(graph: G): string[];
}

// These packages are CommonJS, and their types do not describe what an ES module would import.
const require = createRequire(import.meta.url);
type Weighted = AbstractGraph<object, { weight: number }>;
const { DirectedGraph } = require("graphology") as { DirectedGraph: new () => Weighted };
const components = require("graphology-components") as typeof import("graphology-components");
const dag = require("graphology-dag") as typeof import("graphology-dag");
const paths = require("graphology-shortest-path") as typeof import("graphology-shortest-path");
const traversal = require("graphology-traversal") as typeof import("graphology-traversal");
type Ngraph = import("ngraph.graph").Graph<unknown, number>;
const createNgraph = require("ngraph.graph") as () => Ngraph;
const ngraphPath = require("ngraph.path") as typeof import("ngraph.path");

function weigh<T>(path: T[] | null | undefined, weight: (tail: T, head: T) => number): number {
  return (path ?? []).slice(1).reduce((sum, head, index) => sum + weight(path![index], head), 0);
}

const ours: Contender<lantern.Graph> = {
  build({ tails, heads, weights }) {
    const graph = new lantern.Graph({ directed: true });
    for (let i = 0; i < tails.length; i++)
      graph.addEdge(tails[i], heads[i], { weight: weights[i] });
    return graph;
  },
  forget(graph) {
    graph.addVertex("passing");
    graph.removeVertex("passing");
    // This sweeps up after the removal, which is no part of any task, and leaves what building did.
    lantern.randomVertex(graph);
  },
  bfs(graph, source) {
    let sum = 0;
    for (const { depth } of lantern.bfs(graph, source)) sum += depth;
    return sum;
  },
  dijkstra(graph, source, targets) {
    const found = lantern.shortestPaths(graph, source);
    return targets.reduce((sum, target) => sum + (found.pathTo(target)?.weight ?? 0), 0);
  },
  route: (graph, source, target) => lantern.shortestPath(graph, source, target)?.weight ?? 0,
  strongComponents: (graph) => lantern.stronglyConnectedComponents(graph).length,
  topologicalSort: (graph) => lantern.topologicalSort(graph),
};

const graphologyWeight = (graph: Weighted, path: string[] | undefined): number =>
  weigh(path, (tail, head) => graph.getEdgeAttribute(tail, head, "weight"));

const graphology: Contender<Weighted> = {
  build({ tails, heads, weights }) {
    const graph = new DirectedGraph();
    for (let i = 0; i < tails.length; i++) {
      graph.mergeEdge(tails[i], heads[i], { weight: weights[i] });
    }
    return graph;
  },
  bfs(graph, source) {
    let sum = 0;
    traversal.bfsFromNode(graph, source, (_key, _attributes, depth) => void (sum += depth));
    return sum;
  },
  dijkstra(graph, source, targets) {
    const found = paths.dijkstra.singleSource(graph, source, "weight");
    return targets.reduce((sum, target) => sum + graphologyWeight(graph, found[target]), 0);
  },
  route: (graph, source, target) =>
    graphologyWeight(graph, paths.dijkstra.bidirectional(graph, source, target, "weight")),
  strongComponents: (graph) => components.stronglyConnectedComponents(graph).length,
  topologicalSort: (graph) => dag.topologicalSort(graph),
};

const ngraph: Contender<Ngraph> = {
  build({ tails, heads, weights }) {
    const graph = createNgraph();
    for (let i = 0; i < tails.length; i++) graph.addLink(tails[i], heads[i], weights[i]);
    return graph;
  },
  // NBA* without a heuristic is Dijkstra from both ends, and the quickest search that ngraph has.
  route(graph, source, target) {
    const finder = ngraphPath.nba(graph, { oriented: true, distance: (_a, _b, link) => link.data });
    return weigh(
      finder.find(source, target),
      (head, tail) => graph.getLink(tail.id, head.id)!.data,
    );
  },
};

export const CONTENDERS: Record<string, Contender<unknown>> = { Lantern: ours, graphology, ngraph };
