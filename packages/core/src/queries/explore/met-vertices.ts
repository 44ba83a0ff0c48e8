import { ABSENT } from "../vertex-set.js";

/**
 * Numbers the vertices that a query meets, from 0. Unlike a `VertexSet` it keeps their positions in
 * a column of its own. That costs four bytes a row of the store, once such a query has run, and
 * halves the time to copy an edge, since the column fits in a cache where the rows do not.
 */
export class MetVertices {
  /** Only the first `size` are members. It is replaced as it grows. */
  vertices = new Int32Array(1024);
  size = 0;
  /** By the store's row: one more than the position, so that fresh memory means "absent". */
  #places = new Int32Array(0);

  /** Every row that will be asked about is below `rowEnd`. */
  restart(rowEnd: number): void {
    const { vertices, size } = this;
    const places = this.#places;
    for (let position = 0; position < size; position++) places[vertices[position]] = 0;
    this.size = 0;
    if (places.length < rowEnd) this.#places = new Int32Array(rowEnd + (rowEnd >>> 2));
  }

  find(vertex: number): number {
    return this.#places[vertex] === 0 ? ABSENT : this.#places[vertex] - 1;
  }

  /** Adds the vertex if it is new. */
  positionOf(vertex: number): number {
    if (this.#places[vertex] === 0) {
      this.#makeRoom(1);
      this.vertices[this.size] = vertex;
      this.#places[vertex] = ++this.size;
    }
    return this.#places[vertex] - 1;
  }

  /**
   * `positionOf` in place, for a range of a column. Whether a vertex is new cannot be predicted, and
   * a branch on it would make each wait for the memory of the one before.
   */
  toPositions(column: Int32Array, start: number, end: number): void {
    this.#makeRoom(end - start);
    const { vertices } = this;
    const places = this.#places;
    let { size } = this;
    for (let row = start; row < end; row++) {
      const vertex = column[row];
      const onesIfNew = (places[vertex] - 1) >> 31;
      vertices[size] = vertex;
      size = (size - onesIfNew) | 0;
      column[row] = (places[vertex] |= size & onesIfNew) - 1;
    }
    this.size = size;
  }

  #makeRoom(count: number): void {
    const { vertices, size } = this;
    if (size + count > vertices.length)
      (this.vertices = new Int32Array(2 * (size + count))).set(vertices);
  }
}
