// Fills an empty graph from a snapshot, much faster than writes would.
//
// Edges get their rows as they come, with no look-up, and join their lists only in `finish`, when
// each list can be given its final size at once. Until then the graph must not be used. Whatever
// would break one of the engine's invariants is refused, since a backup may come from anywhere.
import { LanternError } from "../../lantern-error.js";
import { quote } from "../../quote.js";
import { Decay } from "../decay.js";
import type { GraphState } from "../graph-state.js";
import { UNLABELLED } from "../labels.js";
import { NONE } from "../rows.js";
import type { StoredValue } from "../stored-value.js";
import { fillLists } from "./fill-lists.js";
import type { GraphSink } from "./graph-sink.js";

export class GraphLoader implements GraphSink {
  readonly #graph: GraphState;
  readonly #vertexRows: number[] = [];
  #lastEdge = NONE;
  #lastDeadline = 0;
  #labelName = "";
  #label = UNLABELLED;

  /** The graph must be new, with its `timeMs` set. */
  constructor(graph: GraphState) {
    this.#graph = graph;
  }

  decay(label: string, clock: Parameters<GraphSink["decay"]>[1]): void {
    const { halfLifeMs, sinceMs, halvingsBefore } = clock;
    if (!(halfLifeMs > 0) || !Number.isFinite(sinceMs + halvingsBefore)) {
      throw impossible(`the half-life of ${quote(label)} is not valid`);
    }
    const { labels } = this.#graph;
    labels.setDecay(labels.intern(label), new Decay(halfLifeMs, sinceMs, halvingsBefore));
  }

  vertex(key: string, value: StoredValue | undefined, deadline: number): void {
    const { vertices, timeMs } = this.#graph;
    if (key === "" || !(deadline > timeMs) || vertices.findLive(key, timeMs) !== NONE) {
      throw impossible(`the vertex ${quote(key)} is repeated, or not valid`);
    }
    const vertex = vertices.create(key, deadline);
    if (value !== undefined) vertices.setValue(vertex, value);
    this.#vertexRows.push(vertex);
  }

  edge(
    tail: number,
    head: number,
    label: string,
    mantissa: number,
    exponent: number,
    deadline: number,
  ): void {
    const { edgeTable, edges, labels, timeMs } = this.#graph;
    if (label !== this.#labelName) this.#label = labels.intern((this.#labelName = label));
    this.#lastDeadline = timeMs;
    this.#check(mantissa, exponent, deadline);
    const tailPort = this.#portOf(tail);
    const headPort = this.#portOf(head);
    const edge = (this.#lastEdge = edgeTable.allocate());
    edgeTable.setPorts(edge, tailPort, headPort);
    edgeTable.setSingle(edge, mantissa, exponent, deadline);
    edges.deadlines.note(edge, deadline);
  }

  contribution(mantissa: number, exponent: number, deadline: number): void {
    if (this.#lastEdge === NONE) throw impossible("a contribution has no edge");
    this.#check(mantissa, exponent, deadline);
    this.#graph.edges.add(this.#lastEdge, mantissa, exponent, deadline);
  }

  /** Makes the graph usable. It yields often, so that the caller can let other work run. */
  finish(): Iterable<void> {
    return fillLists(this.#graph);
  }

  #check(mantissa: number, exponent: number, deadline: number): void {
    const isScaled = exponent !== 0;
    if (
      !Number.isFinite(mantissa) ||
      !(deadline > this.#lastDeadline) ||
      (isScaled && !(Number.isInteger(exponent) && this.#graph.labels.decayOf(this.#label)))
    ) {
      throw impossible("a contribution is not valid");
    }
    this.#lastDeadline = deadline;
  }

  #portOf(number: number): number {
    if (number >= this.#vertexRows.length) throw impossible("an edge has no vertex");
    // Until the first labelled port takes a row, vertices have the rows 1, 2, 3 and so on.
    const { ports, vertices } = this.#graph;
    const vertex = ports.count === this.#vertexRows.length ? number + 1 : this.#vertexRows[number];
    return vertices.openPort(vertex, this.#label);
  }
}

function impossible(problem: string): LanternError {
  return new LanternError("DATA_LOSS", problem);
}
