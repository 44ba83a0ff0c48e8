// Writes v0.4's `IlluminateResponse` straight from the engine's columns, with no message in between.
// That protocol spells out both keys of every edge, so each key is encoded once, for its vertex,
// and copied from there for its edges.
import type { Neighbourhood } from "@lantern/core/internal/engine";
import { putVarint, Writer } from "@lantern/core/internal/wire";
import {
  EdgeCodec,
  encodeVertex,
  GraphCodec,
  IlluminateResponseCodec,
  TimestampCodec,
  VertexCodec,
} from "@lantern/core/internal/wire-v04";
import { STATUS_OK, toFloat32Range, toVertexValue } from "./messages.js";

const GRAPH = GraphCodec.tags;
const VERTEX = VertexCodec.tags;
const EDGE = EdgeCodec.tags;
const TIMESTAMP = TimestampCodec.tags;

/** Four tags, a length and a float. */
const MAX_EDGE_OVERHEAD_BYTES = 13;
const MAX_EXPIRATION_BYTES = 15;
const NIL_BYTES = 3;
const WORD_BYTES = 4;

const writer = new Writer();
/** Where each vertex's key lies in the writer, with the length before it. */
const keyStarts: number[] = [];
const keySizes: number[] = [];

/** The bytes last until the next call. */
export function encodeIlluminateResponse(found: Neighbourhood): Uint8Array {
  found.readKeysAhead();
  writer.reset();
  writer.uint32(IlluminateResponseCodec.tags.graph);
  const graph = writer.begin();
  for (let position = 0; position < found.vertexCount; position++) writeVertex(found, position);
  writeEdges(found);
  writer.end(graph);
  writer.uint32(IlluminateResponseCodec.tags.status);
  writer.uint32(STATUS_OK);
  return writer.written();
}

function writeVertex(found: Neighbourhood, position: number): void {
  writer.uint32(GRAPH.vertices);
  const start = writer.begin();
  writer.uint32(VERTEX.key);
  writer.string(found.keyAt(position));
  keySizes[position] = writer.length - start - 1;
  const deadline = found.vertexDeadlineAt(position);
  const value = found.valueAt(position);
  writer.reserve(MAX_EXPIRATION_BYTES + NIL_BYTES);
  const { buffer } = writer;
  let at = deadline === Infinity ? writer.length : putExpiration(buffer, writer.length, deadline);
  if (value === null) {
    at = putVarint(buffer, at, VERTEX.nil);
    buffer[at++] = 1;
  }
  writer.length = at;
  if (value !== null) encodeVertex(writer, { key: "", value: toVertexValue(value) });
  // Ending a long message moves it.
  const size = writer.length - start;
  writer.end(start);
  keyStarts[position] = writer.length - size + 1;
}

/** Returns the position after it. */
function putExpiration(buffer: Uint8Array, start: number, timeMs: number): number {
  const seconds = Math.floor(timeMs / 1000);
  const nanos = ((timeMs - 1000 * seconds) | 0) * 1_000_000;
  buffer[start] = VERTEX.expiration;
  buffer[start + 2] = TIMESTAMP.seconds;
  // Seconds outgrow 32 bits in 2106, but not once their first seven bits are written.
  const rest = Math.floor(seconds / 0x80) | 0;
  buffer[start + 3] = (seconds & 0x7f) | (rest > 0 ? 0x80 : 0);
  let at = rest > 0 ? putVarint(buffer, start + 4, rest) : start + 4;
  if (nanos !== 0) {
    buffer[at] = TIMESTAMP.nanos;
    at = putVarint(buffer, at + 1, nanos);
  }
  buffer[start + 1] = at - start - 2;
  return at;
}

/** An edge's weight is a score and not a stored thing, so it has no expiration. */
function writeEdges({ tails, heads, weights, edgeCount }: Neighbourhood): void {
  let keyBytes = 0;
  for (let row = 0; row < edgeCount; row++) keyBytes += keySizes[tails[row]] + keySizes[heads[row]];
  writer.reserve(keyBytes + MAX_EDGE_OVERHEAD_BYTES * edgeCount + WORD_BYTES);
  const { buffer, view } = writer;
  let at = writer.length;
  for (let row = 0; row < edgeCount; row++) {
    const tail = tails[row];
    const head = heads[row];
    const weight = Math.fround(toFloat32Range(weights[row]));
    buffer[at] = GRAPH.edges;
    at = putVarint(buffer, at + 1, 2 + keySizes[tail] + keySizes[head] + (weight === 0 ? 0 : 5));
    buffer[at] = EDGE.tail;
    at = copyKey(view, tail, at + 1);
    buffer[at] = EDGE.head;
    at = copyKey(view, head, at + 1);
    if (weight === 0) continue;
    buffer[at] = EDGE.weight;
    view.setFloat32(at + 1, weight, true);
    at += 5;
  }
  writer.length = at;
}

/** Copies whole words, so what follows must overwrite the excess. Returns where that starts. */
function copyKey(view: DataView, position: number, to: number): number {
  const from = keyStarts[position];
  const size = keySizes[position];
  for (let i = 0; i < size; i += WORD_BYTES)
    view.setInt32(to + i, view.getInt32(from + i, true), true);
  return to + size;
}
