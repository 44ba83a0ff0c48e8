import * as engine from "@lantern/core/internal/engine";
import {
  fromDirectionEnum,
  fromTreeEnum,
  fromValueMessage,
  type pb,
  type Plain,
  toValueMessage,
} from "@lantern/core/internal/wire";
import type { NativeCalls } from "./native-call.js";
import { QUERY_CALLS } from "./query-calls.js";
import { encodeIlluminateResponse } from "./subgraph-bytes.js";

const nothing = (): Record<string, never> => ({});

export const NATIVE_CALLS: NativeCalls = {
  getVertex: {
    read(store, { key }) {
      const vertex = engine.getVertex(store, key);
      return { vertex: vertex && toVertexMessage(vertex) };
    },
  },
  getVertices: {
    read: (store, { keys }) => ({ vertices: engine.getVertices(store, keys).map(toVertexMessage) }),
  },
  putVertex: {
    plan: ({ plan }, { key, value, ttlMs, expiresAtMs, ifAbsent }) =>
      plan.putVertex({ key, value: fromValueMessage(value), ttlMs, expiresAtMs }, ifAbsent),
    respond: (count) => ({ written: count > 0 }),
  },
  putVertices: {
    plan: ({ plan }, { vertices }) => plan.putVertices(vertices.map(fromVertexWrite)),
    respond: nothing,
  },
  renewVertex: {
    plan: ({ plan }, request) => plan.renewVertex(request),
    respond: (count) => ({ renewed: count > 0 }),
  },
  deleteVertex: {
    plan: ({ plan }, { key }) => plan.deleteVertices([key]),
    respond: (count) => ({ deleted: count > 0 }),
  },
  deleteVertices: {
    plan: ({ plan }, { keys }) => plan.deleteVertices(keys),
    respond: (deleted) => ({ deleted }),
  },
  scanVertices: {
    read(store, request) {
      const { vertices, cursor } = engine.scanVertices(store, request);
      return { vertices: vertices.map(toVertexMessage), cursor };
    },
  },

  getEdge: { read: (store, request) => ({ edge: engine.getEdge(store, request) }) },
  addEdge: {
    plan: ({ plan }, request) => plan.writeEdge("addEdge", request),
    respond: (weight) => ({ weight }),
  },
  putEdge: { plan: ({ plan }, request) => plan.writeEdge("putEdge", request), respond: nothing },
  addEdges: {
    plan: ({ plan }, { edges }) => plan.writeEdges("addEdges", edges ?? noEdges()),
    respond: nothing,
  },
  putEdges: {
    plan: ({ plan }, { edges }) => plan.writeEdges("putEdges", edges ?? noEdges()),
    respond: nothing,
  },
  renewEdge: {
    plan: ({ plan }, request) => plan.renewEdge(request),
    respond: (count) => ({ renewed: count > 0 }),
  },
  deleteEdge: {
    plan: ({ plan }, request) => plan.deleteEdge(request),
    respond: (count) => ({ deleted: count > 0 }),
  },
  listEdges: {
    read: (store, { key, labels, limit, cursor, direction }) =>
      engine.listEdges(store, {
        key,
        labels,
        limit,
        cursor,
        direction: fromDirectionEnum(direction),
      }),
  },
  scanEdges: { read: (store, request) => engine.scanEdges(store, request) },
  getDegree: { read: (store, request) => engine.getDegree(store, request) },
  setHalfLife: {
    plan: ({ plan }, { label, halfLifeMs }) => plan.setHalfLife(label, halfLifeMs),
    respond: nothing,
  },
  listHalfLives: { read: (store) => ({ halfLives: engine.listHalfLives(store) }) },

  illuminate: {
    read: (store, request) =>
      encodeIlluminateResponse(engine.illuminate(store, fromIlluminateMessage(request))),
  },
  ...QUERY_CALLS,
  getStats: { read: (store) => engine.getStats(store) },
};

function toVertexMessage(vertex: engine.VertexRecord): Plain<pb.Vertex> {
  const { key, value, expiresAtMs, implied } = vertex;
  return { key, value: toValueMessage(value), expiresAtMs, implied };
}

function fromVertexWrite(write: pb.VertexWrite): engine.VertexWrite {
  const { key, value, ttlMs, expiresAtMs, implied } = write;
  return { key, value: fromValueMessage(value), ttlMs, expiresAtMs, implied };
}

function fromIlluminateMessage(request: pb.IlluminateRequest): engine.IlluminateRequest {
  const { seeds, step, k, tfidf, labels, allLabels, prefix, minWeight, lightest, where } = request;
  const tree = fromTreeEnum(request.tree);
  const direction = fromDirectionEnum(request.direction);
  return {
    seeds,
    step,
    k,
    tfidf,
    tree,
    labels,
    allLabels,
    direction,
    prefix,
    minWeight,
    lightest,
    where,
  };
}

function noEdges(): engine.EdgeColumns {
  const times = { ttlMs: [], expiresAtMs: [], eventTimeMs: [] };
  return { keys: [], tails: [], heads: [], weights: [], labels: [], labelNames: [], ...times };
}
