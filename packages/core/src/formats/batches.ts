import type { HalfLife, VertexInput } from "../api/types.js";
import { BATCH_BYTES, BATCH_ROWS } from "./limits.js";
import type { EdgeRow, Rows } from "./types.js";

export type Fields = Record<string, unknown>;

/** A `Graph` keeps more about a vertex or an edge than a store does. */
export interface DetailedVertex extends VertexInput {
  details?: Fields;
}

export interface DetailedEdge extends EdgeRow {
  details?: Fields;
  undirected?: boolean;
}

export interface DetailedRows extends Rows {
  vertices: DetailedVertex[];
  edges: DetailedEdge[];
}

/** Numbers, indexes and framing, on the wire. */
const ROW_OVERHEAD_BYTES = 48;

/** Gathers rows into batches that are bounded in count and in bytes. */
export class Batches {
  #full: DetailedRows[] = [];
  #rows = noRows();
  #bytes = 0;
  readonly #maxRows: number;

  constructor(maxRows: number = BATCH_ROWS) {
    this.#maxRows = maxRows;
  }

  addHalfLife(halfLife: HalfLife): void {
    this.#rows.halfLives.push(halfLife);
    this.#bytes += ROW_OVERHEAD_BYTES + 3 * halfLife.label.length;
  }

  addVertex(vertex: DetailedVertex, valueBytes: number): void {
    this.#rows.vertices.push(vertex);
    this.#bytes += ROW_OVERHEAD_BYTES + 3 * vertex.key.length + valueBytes;
  }

  addEdge(edge: DetailedEdge): void {
    this.#rows.edges.push(edge);
    const length = edge.tail.length + edge.head.length + (edge.label?.length ?? 0);
    this.#bytes += ROW_OVERHEAD_BYTES + 3 * length;
  }

  /** A batch ends only between the file's rows, so that an import can resume where one ends. */
  endRow(rowsRead: number): void {
    const { vertices, edges } = this.#rows;
    if (vertices.length + edges.length >= this.#maxRows || this.#bytes >= BATCH_BYTES) {
      this.seal(rowsRead);
    }
  }

  seal(rowsRead: number): void {
    if (this.#bytes === 0) return;
    this.#full.push({ ...this.#rows, rowsRead });
    this.#rows = noRows();
    this.#bytes = 0;
  }

  takeFull(): DetailedRows[] {
    const full = this.#full;
    this.#full = [];
    return full;
  }
}

export function noRows(): DetailedRows {
  return { halfLives: [], vertices: [], edges: [] };
}

export function isFields(value: unknown): value is Fields {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}
