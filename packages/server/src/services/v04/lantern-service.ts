// Lantern v0.4's protocol on this store. docs/protocols.md lists where it differs on purpose.
import { invalid, LanternError, quote } from "@lantern/core/internal/api";
import * as engine from "@lantern/core/internal/engine";
import type { MethodCodecs } from "@lantern/core/internal/wire";
import { LanternServiceCodecs as rpcs, type pb } from "@lantern/core/internal/wire-v04";
import { method, type UnaryMethod } from "../../pipeline/method.js";
import type { HttpRoute } from "../../transport/http-route.js";
import { restRoute } from "../../transport/rest/rest-route.js";
import { commit } from "../commit.js";
import type { ServiceContext } from "../service-context.js";
import { encodeIlluminateResponse } from "./graph-bytes.js";
import * as messages from "./messages.js";

export type V04Methods = Record<keyof typeof rpcs, UnaryMethod>;

/** In the order of `Optimization`'s numbers. */
const TREES = [undefined, "mst_cost", "mst_relevance", "spt_cost", "spt_relevance"] as const;

const status = messages.STATUS_OK;
const ok = (): { status: typeof status } => ({ status });

export function v04Methods({ store, journal }: ServiceContext): V04Methods {
  const { plan } = store;
  const write = <Request>(
    rpc: MethodCodecs<Request, { status: typeof status }>,
    toCommand: (request: Request) => engine.Command,
  ): UnaryMethod =>
    method("unary", rpc, "write", (request, call) => commit(journal, call, toCommand(request), ok));

  return {
    illuminate: method("unary", rpcs.illuminate, "read", (request) =>
      encodeIlluminateResponse(engine.illuminate(store, fromIlluminateMessage(request))),
    ),
    getVertex: method("unary", rpcs.getVertex, "read", ({ key }) => {
      const vertex = engine.getVertex(store, key);
      if (vertex) return { vertex: messages.toVertexMessage(vertex), status };
      throw new LanternError("NOT_FOUND", `there is no vertex ${quote(key)}`);
    }),
    putVertex: write(rpcs.putVertex, ({ vertices }) =>
      plan.putVertices(messages.fromVertexMessages(vertices)),
    ),
    deleteVertex: write(rpcs.deleteVertex, ({ key }) => plan.deleteVertices([key])),
    getEdge: method("unary", rpcs.getEdge, "read", ({ tail, head }) => {
      const edge = engine.getEdge(store, { tail, head, label: "" });
      const weight = messages.toFloat32Range(edge?.weight ?? 0);
      return { edge: { tail, head, weight, expiration: messages.toExpiration(edge?.expiresAtMs) } };
    }),
    addEdge: write(rpcs.addEdge, ({ edges }) =>
      plan.writeEdges("addEdges", messages.fromEdgeMessages(edges)),
    ),
    putEdge: write(rpcs.putEdge, ({ edges }) =>
      plan.writeEdges("putEdges", messages.fromEdgeMessages(edges)),
    ),
    deleteEdge: write(rpcs.deleteEdge, ({ tail, head }) =>
      plan.deleteEdge({ tail, head, label: "" }),
    ),
  };
}

export function v04RestRoutes(methods: V04Methods): HttpRoute[] {
  return [
    restRoute("GET", "/v1/illuminate/{seed}", methods.illuminate),
    restRoute("GET", "/v1/vertices/{key}", methods.getVertex),
    restRoute("PUT", "/v1/vertices", methods.putVertex),
    restRoute("DELETE", "/v1/vertices/{key}", methods.deleteVertex),
    restRoute("GET", "/v1/edges/{tail}/{head}", methods.getEdge),
    restRoute("PUT", "/v1/edges/add", methods.addEdge),
    restRoute("PUT", "/v1/edges/put", methods.putEdge),
    restRoute("DELETE", "/v1/edges/{tail}/{head}", methods.deleteEdge),
  ];
}

function fromIlluminateMessage(request: pb.IlluminateRequest): engine.IlluminateRequest {
  const { seed, step, k, tfidf, optimization } = request;
  if (!(optimization in TREES)) throw invalid(`optimization ${optimization} is not known`);
  return {
    seeds: [seed],
    step,
    // The original read `step` for `k`, so its clients may never have set `k`.
    k: k || step,
    tfidf,
    tree: TREES[optimization],
    labels: [],
    allLabels: false,
    direction: "out",
    prefix: "",
    minWeight: undefined,
    lightest: false,
  };
}
