// Writes an `IlluminateResponse` straight from the engine's columns, with no message in between.
import type { Neighbourhood } from "@lantern/core/internal/engine";
import {
  encodeValue,
  IlluminateResponseCodec,
  SubgraphCodec,
  toValueMessage,
  Writer,
} from "@lantern/core/internal/wire";

const { tags } = SubgraphCodec;
const writer = new Writer();
const valued: number[] = [];

/** The bytes last until the next call. */
export function encodeIlluminateResponse(found: Neighbourhood): Uint8Array {
  found.readKeysAhead();
  writer.reset();
  writer.uint32(IlluminateResponseCodec.tags.subgraph);
  const subgraph = writer.begin();
  if (found.vertexCount > 0) writeVertices(found);
  if (found.edgeCount > 0) writeEdges(found);
  if (found.hasLabels()) writeLabels(found);
  writer.end(subgraph);
  return writer.written();
}

function writeVertices(found: Neighbourhood): void {
  const { vertexCount } = found;
  let valuedCount = 0;
  for (let position = 0; position < vertexCount; position++) {
    writer.uint32(tags.keys);
    writer.string(found.keyAt(position));
    if (found.valueAt(position) !== null) valued[valuedCount++] = position;
  }
  writer.uint32(tags.depths);
  writer.packedUint32(found.depths, vertexCount);
  if (valuedCount === 0) return;
  writer.uint32(tags.valued);
  writer.packedUint32(valued, valuedCount);
  for (let row = 0; row < valuedCount; row++) {
    writer.uint32(tags.values);
    const start = writer.begin();
    encodeValue(writer, toValueMessage(found.valueAt(valued[row]))!);
    writer.end(start);
  }
}

function writeEdges({ tails, heads, weights, edgeCount }: Neighbourhood): void {
  writer.uint32(tags.tails);
  writer.packedUint32(tails, edgeCount);
  writer.uint32(tags.heads);
  writer.packedUint32(heads, edgeCount);
  writer.uint32(tags.weights);
  writer.packedDouble(weights, edgeCount);
}

function writeLabels(found: Neighbourhood): void {
  const positions = new Map<string, number>();
  writer.uint32(tags.labels);
  const start = writer.begin();
  for (let row = 0; row < found.edgeCount; row++) {
    const label = found.labelAt(row);
    if (!positions.has(label)) positions.set(label, positions.size);
    writer.uint32(positions.get(label)!);
  }
  writer.end(start);
  for (const label of positions.keys()) {
    writer.uint32(tags.labelNames);
    writer.string(label);
  }
}
