import { NO_ATTRIBUTES, type Vertex } from "../elements.js";
import { DetailColumns } from "./detail-columns.js";

const DETAILS = ["value", "weight", "type", "attributes", "side"] as const;

/** Vertices as rows, in the order added. A removed vertex leaves `rows`, and its row stays behind. */
export class VertexTable<K, V> {
  readonly rows = new Map<K, number>();
  readonly keys: K[] = [];
  /** How many edges have each row as their tail, and as their head. */
  readonly degrees = { tail: [] as number[], head: [] as number[] };
  details = new DetailColumns<Vertex<K, V>>(DETAILS);

  /** The row of `key`, which is added if it is missing. */
  intern(key: K): number {
    let row = this.rows.get(key);
    if (row === undefined) {
      row = this.keys.push(key) - 1;
      this.rows.set(key, row);
      this.degrees.tail.push(0);
      this.degrees.head.push(0);
    }
    return row;
  }

  record(row: number): Vertex<K, V> {
    return this.details.read(row, { key: this.keys[row], attributes: NO_ATTRIBUTES });
  }

  /** A copy without the removed rows, and the new number of each row that is kept. */
  compacted(): [VertexTable<K, V>, Int32Array] {
    const copy = new VertexTable<K, V>();
    const moved = new Int32Array(this.keys.length);
    for (const [key, row] of this.rows) {
      moved[row] = copy.intern(key);
      copy.degrees.tail[moved[row]] = this.degrees.tail[row];
      copy.degrees.head[moved[row]] = this.degrees.head[row];
    }
    copy.details = this.details.select([...this.rows.values()]);
    return [copy, moved];
  }
}
