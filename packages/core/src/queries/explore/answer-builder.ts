import type { Path, ScoredKey } from "../../api/query-types.js";
import { exhausted, type Limits } from "../../store/limits.js";
import type { Side } from "../../store/port-table.js";
import type { Explorer } from "./explorer.js";

export const DEFAULT_LIMIT = 10;

/** Makes the parts of one answer, and holds them to the limits. A ranked item counts as an edge. */
export class AnswerBuilder {
  readonly #limits: Limits;
  #edges = 0;
  #bytes = 0;

  constructor(limits: Limits) {
    this.#limits = limits;
  }

  /** One item too many is enough to refuse the answer, so no more need be found. */
  limit(asked: number = DEFAULT_LIMIT): number {
    return Math.min(asked, this.#limits.maxAnswerEdges + 1);
  }

  item(key: string, score: number): ScoredKey {
    this.#count(key.length);
    return { key, score };
  }

  /** `sidesAt` says which way each hop was crossed. */
  path(explorer: Explorer, positions: number[], sidesAt: (hop: number) => readonly Side[]): Path {
    const vertices = positions.map((position) => explorer.met.vertices[position]);
    const edges = vertices.slice(1).map((far, hop) => {
      const edge = explorer.live.heaviestEdge(vertices[hop], far, sidesAt(hop))!;
      // Each key is spelt out once more, among the path's own.
      this.#count(1.5 * (edge.tail.length + edge.head.length) + edge.label.length);
      return edge;
    });
    return { keys: positions.map(explorer.keyAt), edges };
  }

  #count(bytes: number): void {
    const limits = this.#limits;
    if (++this.#edges > limits.maxAnswerEdges) {
      throw exhausted(limits, "maxAnswerEdges", "the answer is too long: lower its limit");
    }
    if ((this.#bytes += bytes) > limits.maxAnswerBytes) {
      throw exhausted(limits, "maxAnswerBytes", "the answer's keys are too large: lower its limit");
    }
  }
}
