import * as library from "@lantern/core/graph";
import type { Edge, Graph, Path, SpanningTree } from "@lantern/core/graph";
import { LanternError, quote } from "@lantern/core/internal/api";
import type { AlgorithmName, Settings } from "./catalogue.js";
import {
  type Draft,
  componentFindings,
  edgeFindings,
  pictureAmong,
  vertexFindings,
} from "./findings.js";

/** The command has checked that the settings which an algorithm needs are there. */
type Algorithm = (graph: Graph, settings: Settings) => Draft;

export const ALGORITHMS: Record<AlgorithmName, Algorithm> = {
  summary: (graph) => ({
    totals: { ...library.graphProperties(graph), name: undefined },
    rows: [],
    draw: () => pictureAmong(graph, [graph.keys()]),
  }),

  pagerank(graph, { weighted, damping }) {
    const ranks = [...library.pageRank(graph, { weighted, damping })];
    return vertexFindings(
      graph,
      ranks.map(([key, rank]) => ({ key, rank })).sort(by(({ rank }) => -rank)),
    );
  },

  degree(graph) {
    const rows = graph.keys().map((key) => ({
      key,
      degree: graph.degree(key),
      ...(graph.directed && { in: graph.inDegree(key), out: graph.outDegree(key) }),
    }));
    return vertexFindings(graph, rows.sort(by(({ degree }) => -degree)));
  },

  components: (graph) => componentFindings(graph, library.weaklyConnectedComponents(graph)),

  "strong-components": (graph) =>
    componentFindings(graph, library.stronglyConnectedComponents(graph)),

  "topological-sort": (graph) => listed(graph, library.topologicalSort(graph, { compare: byKey })),

  cycle(graph) {
    const cycle = library.findCycle(graph);
    return edgeFindings(cycle ? alongPath(cycle) : [], cycle?.vertices.slice(0, 1));
  },

  bfs(graph, { from }) {
    const visits = [...library.bfs(graph, from!)];
    const rows = visits.map(({ vertex, depth, parent }) => ({ key: vertex, depth, parent }));
    return vertexFindings(graph, rows);
  },

  distances(graph, { from }) {
    const distances = [...library.shortestPaths(graph, from!).distances()];
    const rows = distances.map(([key, distance]) => ({ key, distance }));
    return vertexFindings(
      graph,
      rows.sort(by(({ key, distance }) => (key === from ? -Infinity : distance))),
    );
  },

  "shortest-path"(graph, { from, to }) {
    const path = library.shortestPath(graph, from!, to!);
    if (path) return edgeFindings(alongPath(path), [from!]);
    throw new LanternError("NOT_FOUND", `no path leads from ${quote(from)} to ${quote(to)}`);
  },

  "min-spanning-tree": spanning(library.minimumSpanningForest, library.minimumSpanningArborescence),

  "max-spanning-tree": spanning(library.maximumSpanningForest, library.maximumSpanningArborescence),

  bridges: (graph) => edgeFindings(library.bridges(graph)),

  "cut-vertices": (graph) => listed(graph, library.cutVertices(graph).sort(byKey)),

  "max-flow"(graph, { from, to }) {
    const { value, flows } = library.maxFlow(graph, from!, to!);
    const used = flows.filter(({ flow }) => flow !== 0);
    const carried = used.map(({ flow, ...edge }) => ({
      ...(flow < 0 ? turned(edge) : edge),
      weight: Math.abs(flow),
    }));
    const draft = edgeFindings(carried, [from!]);
    const rows = draft.rows.map(({ weight, ...ends }, at) => ({
      ...ends,
      flow: weight,
      capacity: used[at].weight,
    }));
    return { ...draft, totals: { flow: value }, rows };
  },

  "min-cut": (graph, { from, to }) => edgeFindings(library.maxFlow(graph, from!, to!).cut.edges),

  matching: (graph, { weighted }) =>
    edgeFindings(weighted ? library.maxWeightMatching(graph) : library.maxMatching(graph)),

  colouring(graph) {
    const colours = library.colourVertices(graph);
    const rows = [...colours].map(([key, colour]) => ({ key, colour }));
    const draft = vertexFindings(graph, rows.sort(by(({ colour }) => colour)));
    return { ...draft, totals: { colours: new Set(colours.values()).size } };
  },

  "transitive-reduction": (graph) => edgeFindings(library.transitiveReduction(graph).edges()),
};

function byKey(a: string, b: string): number {
  return a < b ? -1 : Number(a > b);
}

/** Ties go to the smaller key, so that a file and a server give one order. */
function by<Row extends { key: string }>(
  measure: (row: Row) => number,
): (a: Row, b: Row) => number {
  return (a, b) => measure(a) - measure(b) || byKey(a.key, b.key);
}

function listed(graph: Graph, keys: string[]): Draft {
  return vertexFindings(
    graph,
    keys.map((key) => ({ key })),
  );
}

function turned(edge: Edge): Edge {
  return { ...edge, tail: edge.head, head: edge.tail };
}

/** An undirected edge is shown the way that the path crosses it. */
function alongPath({ vertices, edges }: Path): Edge[] {
  return edges.map((edge, at) => (edge.tail === vertices[at] ? edge : turned(edge)));
}

/** From a root, a directed graph's tree follows its edges. Otherwise direction is ignored. */
function spanning(
  forest: (graph: Graph) => SpanningTree[],
  arborescence: (graph: Graph, root: string) => SpanningTree,
): Algorithm {
  return (graph, { from }) => {
    if (from === undefined) return edgeFindings(forest(graph).flatMap(({ edges }) => edges));
    const tree = graph.directed
      ? arborescence(graph, from)
      : forest(graph).find(({ vertices }) => vertices.includes(from));
    return edgeFindings(tree?.edges ?? [], [from]);
  };
}
