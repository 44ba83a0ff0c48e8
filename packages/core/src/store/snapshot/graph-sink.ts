import type { Decay } from "../decay.js";
import type { StoredValue } from "../stored-value.js";

/**
 * Takes a graph item by item, exactly as it is stored. A label's decay comes before its edges, and
 * so do an edge's two vertices. Nothing else about the order means anything.
 */
export interface GraphSink {
  decay(label: string, decay: Pick<Decay, "halfLifeMs" | "sinceMs" | "halvingsBefore">): void;
  /** Vertices are numbered from 0 as they come. `value` is `undefined` for an implied one. */
  vertex(key: string, value: StoredValue | undefined, deadline: number): void;
  /** An edge between two numbered vertices, with its earliest contribution. */
  edge(
    tail: number,
    head: number,
    label: string,
    mantissa: number,
    exponent: number,
    deadline: number,
  ): void;
  /** The next contribution, by deadline, of the edge just given. */
  contribution(mantissa: number, exponent: number, deadline: number): void;
}
