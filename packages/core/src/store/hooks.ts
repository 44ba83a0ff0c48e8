/**
 * Told of each change as it is applied, by row number. A removal is told just before it, and
 * anything else just after, so the row can be read. An observer must not write or throw.
 *
 * The edges that go with a vertex get no event of their own, and neither does a contribution that
 * expires before its edge does.
 */
export interface ChangeObserver {
  /** `imply` is a vertex made by an edge write. */
  vertexChanged(change: "imply" | "put" | "renew" | "delete" | "expire", vertex: number): void;
  /** `written` is the weight that an `add` or `put` gave, and otherwise NaN. */
  edgeChanged(
    change: "add" | "put" | "renew" | "delete" | "expire",
    edge: number,
    written: number,
  ): void;
}

/**
 * Told just before any row changes in a way that a snapshot would see, the sweep's changes included,
 * so that a snapshot under way can save the row first. A new row is told while it is still blank.
 */
export interface WriteBarrier {
  beforeVertexChange(vertex: number): void;
  beforeEdgeChange(edge: number): void;
}

export class Hooks {
  observer: ChangeObserver | undefined = undefined;
  barrier: WriteBarrier | undefined = undefined;
}
