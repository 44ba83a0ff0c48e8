import {
  renewVertexRequest,
  scanVerticesRequest,
  text,
  texts,
  toVertex,
  toVertexPage,
  toVerticesByKey,
  type VertexRecord,
  type VertexWrite,
  vertexWrite,
  vertexWrites,
} from "@lantern/core/internal/api";
import { fromValueMessage, type pb, type Plain, toValueMessage } from "@lantern/core/internal/wire";
import type { Batcher } from "../batching/batcher.js";
import { noAnswer, type VerbGroup } from "./verb-group.js";

type VertexVerbs = VerbGroup<
  | "getVertex"
  | "getVertices"
  | "putVertex"
  | "putVertexIfAbsent"
  | "putVertices"
  | "renewVertex"
  | "deleteVertex"
  | "deleteVertices"
  | "scanVertices"
>;

export function vertexVerbs({ lookup, query, write }: Batcher): VertexVerbs {
  return {
    getVertex: (key, options) =>
      lookup(
        "getVertex",
        options,
        () => ({ key: text("key", key) }),
        ({ vertex }) => vertex && toVertex(toRecord(vertex)),
      ),

    getVertices(keys, options) {
      let asked: string[];
      return query(
        "getVertices",
        options,
        () => ({ keys: (asked = texts("keys", keys)) }),
        ({ vertices }) => toVerticesByKey(asked, vertices.map(toRecord)),
      );
    },

    putVertex: (key, value, options) =>
      write(
        "putVertex",
        options,
        () => putRequest(vertexWrite(key, value, options), false),
        noAnswer,
      ),

    putVertexIfAbsent: (key, value, options) =>
      write(
        "putVertex",
        options,
        () => putRequest(vertexWrite(key, value, options), true),
        ({ written }) => written,
      ),

    putVertices: (vertices, options) =>
      write(
        "putVertices",
        options,
        () => ({ vertices: vertexWrites(vertices, options).map(toWriteMessage) }),
        noAnswer,
      ),

    renewVertex: (key, options) =>
      write(
        "renewVertex",
        options,
        () => renewVertexRequest(key, options),
        ({ renewed }) => renewed,
      ),

    deleteVertex: (key, options) =>
      write(
        "deleteVertex",
        options,
        () => ({ key: text("key", key) }),
        ({ deleted }) => deleted,
      ),

    deleteVertices: (keys, options) =>
      write(
        "deleteVertices",
        options,
        () => ({ keys: texts("keys", keys) }),
        ({ deleted }) => deleted,
      ),

    scanVertices: (options) =>
      query(
        "scanVertices",
        options,
        () => scanVerticesRequest(options),
        ({ vertices, cursor }) => toVertexPage({ vertices: vertices.map(toRecord), cursor }),
      ),
  };
}

function toRecord({ key, value, expiresAtMs, implied }: pb.Vertex): VertexRecord {
  return { key, value: fromValueMessage(value), expiresAtMs, implied };
}

function putRequest(write: VertexWrite, ifAbsent: boolean): Plain<pb.PutVertexRequest> {
  const { key, value, ttlMs, expiresAtMs } = write;
  return { key, value: toValueMessage(value), ttlMs, expiresAtMs, ifAbsent };
}

function toWriteMessage(write: VertexWrite): Plain<pb.VertexWrite> {
  const { key, value, ttlMs, expiresAtMs, implied = false } = write;
  return { key, value: toValueMessage(value), ttlMs, expiresAtMs, implied };
}
