import type { PortTable } from "../store/port-table.js";

export const ABSENT = -1;

/**
 * Numbers the vertices that a query meets, from 0, with no hashing and nothing to wipe afterwards:
 * a vertex's row remembers its position, which counts only if that position points back at it.
 * A row has room for one position, so only one set can be in use at a time.
 */
export class VertexSet {
  /** Only the first `size` are members. */
  readonly vertices: number[] = [];
  size = 0;
  readonly #ports: PortTable;

  constructor(ports: PortTable) {
    this.#ports = ports;
  }

  clear(): void {
    this.size = 0;
  }

  positionOf(vertex: number): number {
    const position = this.#ports.markOf(vertex);
    return position < this.size && this.vertices[position] === vertex ? position : ABSENT;
  }

  /** The vertex must not be a member yet. Returns its position. */
  add(vertex: number): number {
    this.#ports.setMark(vertex, this.size);
    this.vertices[this.size] = vertex;
    return this.size++;
  }
}
