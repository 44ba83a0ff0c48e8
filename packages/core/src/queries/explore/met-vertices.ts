import { ABSENT } from "../vertex-set.js";

/**
 * Numbers the vertices that a query meets, from 0. Unlike a `VertexSet` it keeps their positions in
 * a column of its own. That costs four bytes a row of the store, once such a query has run, and
 * halves the time to copy an edge, since the column fits in a cache where the rows do not.
 */
export class MetVertices {
  /** Only the first `size` are members. */
  readonly vertices: number[] = [];
  size = 0;
  /** By the store's row: one more than the position, so that fresh memory means "absent". */
  places = new Int32Array(0);

  /** Every row that will be asked about is below `rowEnd`. */
  restart(rowEnd: number): void {
    while (this.size > 0) this.places[this.vertices[--this.size]] = 0;
    if (this.places.length < rowEnd) this.places = new Int32Array(rowEnd + (rowEnd >>> 2));
  }

  find(vertex: number): number {
    return this.places[vertex] === 0 ? ABSENT : this.places[vertex] - 1;
  }

  /** The vertex must not be a member yet. Returns its position. */
  add(vertex: number): number {
    this.vertices[this.size] = vertex;
    this.places[vertex] = ++this.size;
    return this.size - 1;
  }

  /** Adds the vertex if it is new. */
  positionOf(vertex: number): number {
    const place = this.places[vertex];
    return place === 0 ? this.add(vertex) : place - 1;
  }
}
