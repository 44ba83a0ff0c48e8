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
  /** Stands for all the barriers that were added. */
  barrier: WriteBarrier | undefined = undefined;
  #barriers: WriteBarrier[] = [];

  addBarrier(barrier: WriteBarrier): void {
    this.#setBarriers([...this.#barriers, barrier]);
  }

  removeBarrier(barrier: WriteBarrier): void {
    this.#setBarriers(this.#barriers.filter((other) => other !== barrier));
  }

  #setBarriers(barriers: WriteBarrier[]): void {
    const all: WriteBarrier = {
      beforeVertexChange: (vertex) => barriers.forEach((each) => each.beforeVertexChange(vertex)),
      beforeEdgeChange: (edge) => barriers.forEach((each) => each.beforeEdgeChange(edge)),
    };
    this.#barriers = barriers;
    this.barrier = barriers.length > 1 ? all : barriers[0];
  }
}
