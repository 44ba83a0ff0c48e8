// Reads the graph as it was at one instant, a slice at a time, while writes go on.
//
// A scan walks the rows, and the write barrier takes a row out of turn just before it
// changes. Invariants:
// - A row that has not been visited is as it was at the start, and each is visited once.
// - So an unvisited edge still has the ports, the vertex rows and the label that it started with:
//   none of those is freed while an edge is attached.
// - Only what was live at the start is given, so the result does not depend on the sweep.
import { EARLIER, LATER } from "../contribution-table.js";
import type { GraphState } from "../graph-state.js";
import type { WriteBarrier } from "../hooks.js";
import { NONE } from "../rows.js";
import type { GraphSink } from "./graph-sink.js";

const UNVISITED = 0;
const NOT_LIVE = -1;

export class GraphCapture implements WriteBarrier {
  readonly #graph: GraphState;
  readonly #sink: GraphSink;
  readonly #timeMs: number;
  /** For each port row: UNVISITED, NOT_LIVE, or one more than the vertex's number. */
  readonly #vertexMarks: Int32Array;
  readonly #visitedEdges: Uint8Array;
  readonly #edgeEnd: number;
  #vertexCount = 0;
  /** Vertices go in key order, which is the quickest to load. */
  #nextKey: string | undefined = "";
  #nextEdge = 1;
  /** Rows and contributions visited so far. */
  #work = 0;

  constructor(graph: GraphState, sink: GraphSink) {
    this.#graph = graph;
    this.#sink = sink;
    this.#timeMs = graph.timeMs;
    this.#vertexMarks = new Int32Array(graph.ports.end);
    this.#edgeEnd = graph.edgeTable.end;
    this.#visitedEdges = new Uint8Array((this.#edgeEnd >>> 3) + 1);
    for (const { label, decay } of graph.labels.decays()) sink.decay(label, decay);
    graph.hooks.addBarrier(this);
  }

  /** Visits about this many rows, and returns whether more remain. */
  step(rows: number): boolean {
    const stopAt = this.#work + rows;
    if (this.#nextKey !== undefined) {
      for (const vertex of this.#graph.vertices.order.from(this.#nextKey)) {
        if (this.#work++ >= stopAt) {
          this.#nextKey = this.#graph.ports.keyOf(vertex);
          return true;
        }
        this.beforeVertexChange(vertex);
      }
      this.#nextKey = undefined;
    }
    for (; this.#nextEdge < this.#edgeEnd; this.#nextEdge++) {
      if (this.#work++ >= stopAt) return true;
      this.beforeEdgeChange(this.#nextEdge);
    }
    return false;
  }

  /** Must be called in the end, whether or not the scan finished. */
  close(): void {
    this.#graph.hooks.removeBarrier(this);
  }

  beforeVertexChange(vertex: number): void {
    const marks = this.#vertexMarks;
    if (vertex >= marks.length || marks[vertex] !== UNVISITED) return;
    const { ports } = this.#graph;
    const deadline = ports.deadlineOf(vertex);
    marks[vertex] = deadline > this.#timeMs ? ++this.#vertexCount : NOT_LIVE;
    if (marks[vertex] === NOT_LIVE) return;
    this.#sink.vertex(ports.keyOf(vertex), ports.valueAt(vertex), deadline);
    // Large values count for more, or a slice of them would take long.
    this.#work += this.#graph.vertices.sizeOf(vertex) >>> 6;
  }

  beforeEdgeChange(edge: number): void {
    const bit = 1 << (edge & 7);
    if (edge >= this.#edgeEnd || (this.#visitedEdges[edge >>> 3] & bit) !== 0) return;
    this.#visitedEdges[edge >>> 3] |= bit;
    const { edgeTable, edges, ports, labels } = this.#graph;
    const tailPort = edgeTable.tailOf(edge);
    if (tailPort === NONE || edges.deadlineOf(edge) <= this.#timeMs) return;
    const tail = this.#numberOf(tailPort);
    const head = this.#numberOf(edgeTable.headOf(edge));
    if (tail < 0 || head < 0) return;

    const label = this.#vertexMarks[tailPort] > 0 ? "" : labels.nameOf(ports.labelOf(tailPort));
    const root = edgeTable.treeOf(edge);
    if (root !== NONE) return this.#giveTree(tail, head, label, root);
    const mantissa = edgeTable.ceilingOf(edge);
    const exponent = edgeTable.exponentOf(edge);
    this.#sink.edge(tail, head, label, mantissa, exponent, edgeTable.deadlineOf(edge));
  }

  /** The number of a port's vertex, or less than 0 if that was not live. */
  #numberOf(port: number): number {
    // A vertex is its own unlabelled port, which spares most edges a read of its row.
    if (this.#vertexMarks[port] > 0) return this.#vertexMarks[port] - 1;
    const vertex = this.#graph.ports.vertexOf(port);
    this.beforeVertexChange(vertex);
    return this.#vertexMarks[vertex] - 1;
  }

  #giveTree(tail: number, head: number, label: string, root: number): void {
    const { nodes } = this.#graph.edges.trees;
    const path: number[] = [];
    let isFirst = true;
    for (let node = root; ; node = nodes.childOf(node, LATER)) {
      while (node !== NONE) {
        const isLive = nodes.deadlineOf(node) > this.#timeMs;
        if (isLive) path.push(node);
        node = nodes.childOf(node, isLive ? EARLIER : LATER);
      }
      if (path.length === 0) return;
      node = path.pop()!;
      const mantissa = nodes.mantissaOf(node);
      const exponent = nodes.exponentOf(node);
      if (isFirst) this.#sink.edge(tail, head, label, mantissa, exponent, nodes.deadlineOf(node));
      else this.#sink.contribution(mantissa, exponent, nodes.deadlineOf(node));
      isFirst = false;
      this.#work++;
    }
  }
}
