export { htmlLabel, type HtmlLabel } from "./dot-syntax.js";
export type {
  Attributes,
  Edge,
  EdgeInput,
  EdgeProperties,
  EdgeReference,
  ElementFilter,
  Path,
  Side,
  Vertex,
  VertexInput,
  VertexProperties,
} from "./elements.js";
export { Graph, type GraphContents } from "./graph.js";
export { CycleError, GraphError } from "./graph-error.js";
export type { GraphOptions, GraphTraits } from "./graph-options.js";
export type { ReadonlyGraph } from "./readonly-graph.js";
export type { GraphStorage } from "./storage/graph-storage.js";
export type { Direction } from "./incident-edges.js";
export {
  adjacencyMatrix,
  degreeMatrix,
  distanceMatrix,
  weightMatrix,
  type Matrix,
  type MatrixOptions,
} from "./matrices.js";
export { randomEdge, randomVertex } from "./random-elements.js";
export { toDot, type DotOptions } from "./to-dot.js";

export {
  contractEdge,
  identifyVertices,
  splitVertex,
  subdivideEdge,
  type SplitOptions,
} from "./operators/local-operators.js";
export {
  contains,
  difference,
  intersection,
  sum,
  symmetricDifference,
  union,
} from "./operators/set-operators.js";
export { inducedSubgraph, spanningSubgraph, supergraph } from "./operators/subgraphs.js";
export { cartesianProduct, complement, reverse } from "./operators/transforms.js";

export { aStar } from "../algorithms/a-star.js";
export { bipartition, isBipartite, type Bipartition } from "../algorithms/bipartition.js";
export {
  colourEdges,
  colourEdgesExactly,
  colourVertices,
  colourVerticesExactly,
  type ColouredEdge,
  type ExactColouringOptions,
} from "../algorithms/colouring/colouring.js";
export {
  bridges,
  cutVertices,
  stronglyConnectedComponents,
  weaklyConnectedComponents,
} from "../algorithms/components.js";
export { allCycles, countCycles, findCycle, type CycleOptions } from "../algorithms/cycles.js";
export type { EdgeTypeOption, WeightOptions } from "../algorithms/inputs.js";
export {
  maxBipartiteMatching,
  maxMatching,
  maxWeightMatching,
  perfectMatching,
} from "../algorithms/matching/matching.js";
export { maxFlow, type MaxFlow, type MaxFlowOptions } from "../algorithms/max-flow.js";
export { pageRank, type PageRankOptions } from "../algorithms/page-rank.js";
export {
  graphProperties,
  isAcyclic,
  isConnected,
  type GraphProperties,
} from "../algorithms/properties.js";
export { shortestPath } from "../algorithms/shortest-path.js";
export {
  allPairsShortestPaths,
  findNegativeCycle,
  shortestPaths,
  type ShortestPaths,
} from "../algorithms/shortest-paths.js";
export { allSimplePaths, type SimplePathOptions } from "../algorithms/simple-paths.js";
export {
  maximumSpanningArborescence,
  maximumSpanningForest,
  maximumSpanningTree,
  minimumSpanningArborescence,
  minimumSpanningForest,
  minimumSpanningTree,
  type SpanningTree,
} from "../algorithms/spanning-trees.js";
export { topologicalSort, type TopologicalOptions } from "../algorithms/topological-sort.js";
export { transitiveClosure, transitiveReduction } from "../algorithms/transitive.js";
export {
  ancestors,
  bfs,
  descendants,
  dfs,
  hasPath,
  type BfsOptions,
  type DfsOptions,
  type TraversalOptions,
  type Visit,
} from "../algorithms/traversal.js";
