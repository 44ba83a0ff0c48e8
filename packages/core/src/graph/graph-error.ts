import { LanternError, type ErrorCode } from "../lantern-error.js";
import { quote } from "../quote.js";

const MAX_SHOWN_VERTICES = 8;

interface Ends<K> {
  readonly tail: K;
  readonly head: K;
}

/** A call that the graph refused, and so changed nothing. */
export class GraphError<K = unknown> extends LanternError {
  override name: string = "GraphError";
  /** The key of the vertex at fault, if one is. */
  declare readonly vertex: K | undefined;
  /** The ends of the edge at fault, if one is. */
  declare readonly edge: Ends<K> | undefined;

  constructor(code: ErrorCode, message: string, at: { vertex?: K; edge?: Ends<K> } = {}) {
    super(code, message);
    this.vertex = at.vertex;
    this.edge = at.edge;
  }
}

/** A cycle where there may be none: in an acyclic graph, in an ordering, or of negative weight. */
export class CycleError<K = unknown> extends GraphError<K> {
  override name: string = "CycleError";
  /** Each vertex has an edge to the next, and the last has one to the first. */
  declare readonly cycle: K[];

  constructor(problem: string, cycle: K[], edge?: Ends<K>) {
    const shown = cycle.slice(0, MAX_SHOWN_VERTICES).map(quote);
    if (cycle.length > shown.length) shown.push("…");
    super("FAILED_PRECONDITION", `${problem}: ${[...shown, shown[0]].join(" → ")}`, { edge });
    this.cycle = cycle;
  }
}

export function vertexError<K>(code: ErrorCode, vertex: K, problem: string): GraphError<K> {
  return new GraphError(code, `vertex ${quote(vertex)} ${problem}`, { vertex });
}

export function edgeError<K>(code: ErrorCode, edge: Ends<K>, problem: string): GraphError<K> {
  return new GraphError(code, `${nameEdge(edge)} ${problem}`, { edge });
}

export function nameEdge({ tail, head }: Ends<unknown>): string {
  return `the edge from ${quote(tail)} to ${quote(head)}`;
}

export function missingVertex<K>(vertex: K): GraphError<K> {
  return vertexError("NOT_FOUND", vertex, "is not in the graph");
}

export function badArgument(name: string, expected: string, value: unknown): GraphError {
  return new GraphError("INVALID_ARGUMENT", `${name} must be ${expected}, not ${quote(value)}`);
}
