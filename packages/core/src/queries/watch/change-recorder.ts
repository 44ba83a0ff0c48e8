import type { ChangeRecord } from "../../api/change-stream.js";
import type { ChangeKind } from "../../api/watch-types.js";
import type { GraphState } from "../../store/graph-state.js";
import type { ChangeObserver } from "../../store/hooks.js";
import { sizeOfStored } from "../../store/stored-value.js";
import { vertexRecord } from "../vertex-reads.js";
import type { LogPlace } from "./log-places.js";

/** The history sets its number, and in a cluster its place. After that it is never changed. */
export type KeptChange = ChangeRecord & LogPlace;

/** About what a record's two objects and their boxed numbers take on the heap. */
const RECORD_BYTES = 200;

/** Copies each change out of the store's rows, which are soon reused. */
export class ChangeRecorder implements ChangeObserver {
  readonly #graph: GraphState;
  readonly #onChange: (change: KeptChange) => void;

  constructor(graph: GraphState, onChange: (change: KeptChange) => void) {
    this.#graph = graph;
    this.#onChange = onChange;
  }

  vertexChanged(kind: Exclude<ChangeKind, "add"> | "imply", row: number): void {
    // The edge's own change follows, and names it.
    if (kind === "imply") return;
    this.#record(kind, vertexRecord(this.#graph, row), undefined, undefined);
  }

  edgeChanged(kind: ChangeKind, row: number, written: number): void {
    const { ports, edges, edgeTable, labels, timeMs } = this.#graph;
    const deadline = edges.deadlineOf(row);
    const edge = {
      tail: ports.keyOf(edgeTable.tailOf(row)),
      head: ports.keyOf(edgeTable.headOf(row)),
      label: labels.nameOf(edges.labelOf(row)),
      // An expired edge has the weight of its last millisecond, however late the sweep is.
      weight: edges.weightOf(row, Math.min(timeMs, deadline - 1)),
      expiresAtMs: deadline === Infinity ? undefined : deadline,
    };
    this.#record(kind, undefined, edge, kind === "add" ? written : undefined);
  }

  #record(
    kind: ChangeKind,
    vertex: ChangeRecord["vertex"],
    edge: ChangeRecord["edge"],
    added: number | undefined,
  ): void {
    const { timeMs } = this.#graph;
    this.#onChange({ sequence: 0, kind, timeMs, vertex, edge, added, message: 0, index: 0 });
  }
}

/** Takes a character as a byte, as the store's own count does. */
export function sizeOfChange({ vertex, edge }: ChangeRecord): number {
  if (vertex) return RECORD_BYTES + vertex.key.length + sizeOfStored(vertex.value);
  return RECORD_BYTES + edge!.tail.length + edge!.head.length + edge!.label.length;
}
