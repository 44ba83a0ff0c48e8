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
const WORD_BYTES = 4;

const writer = new Writer();
/** Where each vertex's key lies in the writer, with the length before it. */
const keyStarts: number[] = [];
const keySizes: number[] = [];

/** The bytes last until the next call. */
export function encodeIlluminateResponse(found: Neighbourhood): Uint8Array {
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
  if (deadline !== Infinity) writeExpiration(deadline);
  const value = found.valueAt(position);
  if (value === null) {
    writer.uint32(VERTEX.nil);
    writer.bool(true);
  } else {
    encodeVertex(writer, { key: "", value: toVertexValue(value) });
  }
  // Ending a long message moves it.
  const size = writer.length - start;
  writer.end(start);
  keyStarts[position] = writer.length - size + 1;
}

function writeExpiration(timeMs: number): void {
  const seconds = Math.floor(timeMs / 1000);
  const nanos = (timeMs - 1000 * seconds) * 1_000_000;
  writer.uint32(VERTEX.expiration);
  const start = writer.begin();
  writer.uint32(TIMESTAMP.seconds);
  // A BigInt costs more than the rest of the vertex, and is not needed until 2106.
  if (seconds < 2 ** 32) writer.uint32(seconds);
  else writer.int64(BigInt(seconds));
  if (nanos !== 0) {
    writer.uint32(TIMESTAMP.nanos);
    writer.uint32(nanos);
  }
  writer.end(start);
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
