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
