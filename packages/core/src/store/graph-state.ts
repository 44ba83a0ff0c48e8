import type { DocumentState } from "../documents/state/document-state.js";
import { CONTRIBUTION_BYTES } from "./contribution-table.js";
import { EdgeLists } from "./edge-lists.js";
import { EDGE_BYTES, EdgeTable } from "./edge-table.js";
import { Edges } from "./edges.js";
import { Hooks } from "./hooks.js";
import { Labels, UNKNOWN_LABEL } from "./labels.js";
import { PORT_BYTES, PortTable, type Side } from "./port-table.js";
import type { EdgeKey } from "./requests.js";
import { NONE } from "./rows.js";
import { Vertices } from "./vertices.js";

/** An entry of a hash index, at its usual load. */
const INDEX_ENTRY_BYTES = 16;
/** Beside its row: its index entry, its place in key order, and its key's header and pointer. */
const PORT_EXTRA_BYTES = INDEX_ENTRY_BYTES + 8 + 32;

/**
 * The graph in memory. Vertices, ports, edges and labels are row numbers here, and are reused once
 * freed, so none may be kept across a write or a sweep.
 */
export class GraphState {
  readonly hooks = new Hooks();
  readonly labels = new Labels();
  readonly ports = new PortTable();
  readonly edgeTable = new EdgeTable();
  readonly lists = new EdgeLists(this.ports, this.edgeTable);
  readonly vertices = new Vertices(this.ports, this.labels, this.hooks);
  readonly edges = new Edges(this);
  /** The time of the latest entry. Writes and the sweep see the graph as of this time. */
  timeMs = 0;
  /** Made by the first document command. */
  documents: DocumentState | undefined = undefined;

  /** What the graph occupies now, with keys and values estimated. Freed rows do not count. */
  get usedBytes(): number {
    const { ports, edgeTable, edges, lists, vertices } = this;
    return (
      ports.count * (PORT_BYTES + PORT_EXTRA_BYTES) +
      edgeTable.count * (EDGE_BYTES + (edgeTable.hasExponents ? 8 : 0)) +
      edges.trees.nodes.count * CONTRIBUTION_BYTES +
      edges.adjacency.index.count * INDEX_ENTRY_BYTES +
      lists.blocks.usedBytes +
      vertices.contentBytes +
      (this.documents?.usedBytes ?? 0)
    );
  }

  /** The edge if it is live at `timeMs`, or NONE. */
  findLiveEdge({ tail, head, label }: EdgeKey, timeMs: number): number {
    const labelId = this.labels.find(label);
    const tailVertex = this.vertices.findLive(tail, timeMs);
    const headVertex = this.vertices.findLive(head, timeMs);
    if (labelId === UNKNOWN_LABEL || tailVertex === NONE || headVertex === NONE) return NONE;
    const edge = this.edges.find(tailVertex, headVertex, labelId);
    return edge !== NONE && this.edges.deadlineOf(edge) > timeMs ? edge : NONE;
  }

  /** The vertex that an edge leads to from a live vertex's list, or NONE if the edge is not live. */
  follow(edge: number, side: Side, timeMs: number): number {
    if (this.edgeTable.deadlineOf(edge) <= timeMs && !this.edges.hasLiveTree(edge, timeMs))
      return NONE;
    const vertex = this.ports.vertexOf(this.edgeTable.farOf(edge, side));
    return this.ports.deadlineOf(vertex) > timeMs ? vertex : NONE;
  }
}
