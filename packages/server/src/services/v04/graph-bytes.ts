// Writes v0.4's `IlluminateResponse` straight from the engine's columns, with no message in between.
// That protocol spells out both keys of every edge, so its answer can be far larger than the
// neighbourhood, and is measured here as it grows.
import { exhausted, type Limits } from "@lantern/core/internal/api";
import type { Neighbourhood } from "@lantern/core/internal/engine";
import { Writer } from "@lantern/core/internal/wire";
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

const writer = new Writer();

/** The bytes last until the next call. */
export function encodeIlluminateResponse(found: Neighbourhood, limits: Limits): Uint8Array {
  writer.reset();
  writer.uint32(IlluminateResponseCodec.tags.graph);
  const graph = writer.begin();
  for (let position = 0; position < found.vertexCount; position++) writeVertex(found, position);
  for (let row = 0; row < found.edgeCount; row++) {
    writeEdge(found, row);
    if (writer.length > limits.maxAnswerBytes) {
      throw exhausted(limits, "maxAnswerBytes", "the answer is too large");
    }
  }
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
  const deadline = found.vertexDeadlineAt(position);
  if (deadline !== Infinity) writeExpiration(deadline);
  const value = found.valueAt(position);
  if (value === null) {
    writer.uint32(VERTEX.nil);
    writer.bool(true);
  } else {
    encodeVertex(writer, { key: "", value: toVertexValue(value) });
  }
  writer.end(start);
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

/** Its weight is a score and not a stored thing, so it has no expiration. */
function writeEdge(found: Neighbourhood, row: number): void {
  writer.uint32(GRAPH.edges);
  const start = writer.begin();
  writer.uint32(EDGE.tail);
  writer.string(found.keyAt(found.tails[row]));
  writer.uint32(EDGE.head);
  writer.string(found.keyAt(found.heads[row]));
  const weight = found.weights[row];
  if (weight !== 0) {
    writer.uint32(EDGE.weight);
    writer.float(toFloat32Range(weight));
  }
  writer.end(start);
}
