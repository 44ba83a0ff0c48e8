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
import { IN, OUT, listOf } from "../port-table.js";
import { NONE } from "../rows.js";
import type { StoredValue } from "../stored-value.js";
import type { GraphSink } from "./graph-sink.js";

/** About a millisecond's worth. */
const ROWS_PER_STEP = 4096;

export class GraphLoader implements GraphSink {
  readonly #graph: GraphState;
  readonly #vertexRows: number[] = [];
  #listLengths = new Int32Array(1024);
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
    this.#lengthen(listOf(tailPort, OUT));
    this.#lengthen(listOf(headPort, IN));
  }

  contribution(mantissa: number, exponent: number, deadline: number): void {
    if (this.#lastEdge === NONE) throw impossible("a contribution has no edge");
    this.#check(mantissa, exponent, deadline);
    this.#graph.edges.add(this.#lastEdge, mantissa, exponent, deadline);
  }

  /** Makes the graph usable. It yields often, so that the caller can let other work run. */
  *finish(): Generator<void> {
    const { edgeTable, edges, lists, ports } = this.#graph;
    const lengths = this.#listLengths;
    yield* inSteps(lengths.length, (list) => {
      if (lengths[list] > 0) lists.blocks.resize(list, lengths[list]);
    });
    yield* inSteps(edgeTable.end, (edge) => {
      edges.adjacency.link(edge, edgeTable.tailOf(edge), edgeTable.headOf(edge));
    });

    const lastTailOf = new Int32Array(ports.end);
    let untilYield = ROWS_PER_STEP;
    for (let tail = 1; tail < ports.end; tail++) {
      const list = listOf(tail, OUT);
      for (let position = ports.countOf(list) - 1; position >= 0; position--) {
        const head = edgeTable.headOf(lists.edgeAt(list, position));
        if (lastTailOf[head] === tail) {
          throw impossible(`an edge from ${quote(ports.keyOf(tail))} is repeated`);
        }
        lastTailOf[head] = tail;
        if (--untilYield > 0) continue;
        untilYield = ROWS_PER_STEP;
        yield;
      }
    }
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
    return this.#graph.vertices.openPort(this.#vertexRows[number], this.#label);
  }

  #lengthen(list: number): void {
    if (list >= this.#listLengths.length) {
      const longer = new Int32Array(2 * Math.max(list, this.#graph.ports.end));
      longer.set(this.#listLengths);
      this.#listLengths = longer;
    }
    this.#listLengths[list]++;
  }
}

/** Visits the rows from 1 up to `end`. */
function* inSteps(end: number, visit: (row: number) => void): Generator<void> {
  for (let start = 1; start < end; start += ROWS_PER_STEP) {
    const stop = Math.min(end, start + ROWS_PER_STEP);
    for (let row = start; row < stop; row++) visit(row);
    yield;
  }
}

function impossible(problem: string): LanternError {
  return new LanternError("DATA_LOSS", problem);
}
