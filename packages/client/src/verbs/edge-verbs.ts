import {
  degreeRequest,
  edgeColumns,
  edgeKey,
  edgeWrite,
  listEdgesRequest,
  type ListEdgesRequest,
  parseDuration,
  renewEdgeRequest,
  scanEdgesRequest,
  text,
  toEdge,
  toEdgePage,
} from "@lantern/core/internal/api";
import { type pb, type Plain, toDirectionEnum } from "@lantern/core/internal/wire";
import type { Batcher } from "../batching/batcher.js";
import { noAnswer, type VerbGroup } from "./verb-group.js";

type EdgeVerbs = VerbGroup<
  | "getEdge"
  | "addEdge"
  | "putEdge"
  | "addEdges"
  | "putEdges"
  | "renewEdge"
  | "deleteEdge"
  | "listEdges"
  | "scanEdges"
  | "degree"
  | "setHalfLife"
  | "halfLives"
>;

export function edgeVerbs({ lookup, query, write }: Batcher): EdgeVerbs {
  return {
    getEdge: (tail, head, options) =>
      lookup(
        "getEdge",
        options,
        () => edgeKey(tail, head, options),
        ({ edge }) => edge && toEdge(edge),
      ),

    addEdge: (tail, head, options) =>
      write("addEdge", options, () => edgeWrite(tail, head, options), weightOf),

    putEdge: (tail, head, options) =>
      write("putEdge", options, () => edgeWrite(tail, head, options), noAnswer),

    addEdges: (edges, options) =>
      write("addEdges", options, () => ({ edges: edgeColumns(edges, options) }), noAnswer),

    putEdges: (edges, options) =>
      write("putEdges", options, () => ({ edges: edgeColumns(edges, options) }), noAnswer),

    renewEdge: (tail, head, options) =>
      write(
        "renewEdge",
        options,
        () => renewEdgeRequest(tail, head, options),
        ({ renewed }) => renewed,
      ),

    deleteEdge: (tail, head, options) =>
      write(
        "deleteEdge",
        options,
        () => edgeKey(tail, head, options),
        ({ deleted }) => deleted,
      ),

    listEdges: (key, options) =>
      query("listEdges", options, () => listMessage(listEdgesRequest(key, options)), toEdgePage),

    scanEdges: (options) =>
      query("scanEdges", options, () => scanEdgesRequest(options), toEdgePage),

    degree: (key, options) =>
      lookup(
        "getDegree",
        options,
        () => degreeRequest(key, options),
        ({ inDegree, outDegree }) => ({ in: inDegree, out: outDegree }),
      ),

    setHalfLife: (label, halfLife, options) =>
      write(
        "setHalfLife",
        options,
        () => ({ label: text("label", label), halfLifeMs: parseDuration(halfLife, "halfLife") }),
        noAnswer,
      ),

    halfLives: (options) =>
      lookup(
        "listHalfLives",
        options,
        () => ({}),
        ({ halfLives }) => halfLives.map(({ label, halfLifeMs }) => ({ label, halfLifeMs })),
      ),
  };
}

function weightOf(response: pb.AddEdgeResponse): number {
  return response.weight;
}

function listMessage(request: ListEdgesRequest): Plain<pb.ListEdgesRequest> {
  return { ...request, direction: toDirectionEnum(request.direction) };
}
