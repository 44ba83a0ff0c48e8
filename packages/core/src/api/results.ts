// Turns the store's records into what callers see, alike for the embedded store and the client.
import type {
  EdgeRecord,
  EdgeRecordPage,
  VertexRecord,
  VertexRecordPage,
} from "../store/requests.js";
import { typeOfStored } from "../store/stored-value.js";
import type { Edge, EdgePage, Vertex, VertexPage } from "./types.js";
import { fromStoredValue } from "./values.js";

function expiryDate(expiresAtMs: number | undefined): Date | null {
  return expiresAtMs === undefined ? null : new Date(expiresAtMs);
}

export function toVertex({ key, value, expiresAtMs, implied }: VertexRecord): Vertex {
  return {
    key,
    value: fromStoredValue(value),
    type: typeOfStored(value),
    expiresAt: expiryDate(expiresAtMs),
    implied,
  };
}

/** Lines up the vertices that were found, which are in the order asked, with the keys. */
export function toVerticesByKey(keys: string[], found: VertexRecord[]): (Vertex | undefined)[] {
  let next = 0;
  return keys.map((key) => (found[next]?.key === key ? toVertex(found[next++]) : undefined));
}

export function toEdge({ tail, head, label, weight, expiresAtMs }: EdgeRecord): Edge {
  return { tail, head, label, weight, expiresAt: expiryDate(expiresAtMs) };
}

export function toVertexPage({ vertices, cursor }: VertexRecordPage): VertexPage {
  return { vertices: vertices.map(toVertex), cursor: cursor || undefined };
}

export function toEdgePage({ edges, cursor }: EdgeRecordPage): EdgePage {
  return { edges: edges.map(toEdge), cursor: cursor || undefined };
}
