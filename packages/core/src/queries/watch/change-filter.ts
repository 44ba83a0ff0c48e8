import type { ChangeRecord } from "../../api/change-stream.js";
import { checkCanMatch, type WatchRequest } from "../../api/watch-request.js";
import { checkItemCount, checkLabel } from "../../store/checks.js";
import { detach } from "../../store/detach.js";
import type { Limits } from "../../store/limits.js";

export type ChangeFilter = (change: ChangeRecord) => boolean;

export function changeFilter(request: WatchRequest, limits: Limits): ChangeFilter {
  checkCanMatch(request);
  checkLabel("prefix", request.prefix, limits);
  checkItemCount("labels", request.labels.length, limits);
  for (const label of request.labels) checkLabel("label", label, limits);

  const prefix = detach(request.prefix);
  const kinds = request.kinds.length === 0 ? undefined : new Set(request.kinds);
  const labels = request.labels.length === 0 ? undefined : new Set(request.labels);
  const wantsVertices = request.only !== "edges" && labels === undefined;
  const wantsEdges = request.only !== "vertices";
  return ({ kind, vertex, edge }) => {
    if (kinds !== undefined && !kinds.has(kind)) return false;
    if (edge === undefined) return wantsVertices && vertex!.key.startsWith(prefix);
    if (!wantsEdges || (labels !== undefined && !labels.has(edge.label))) return false;
    return edge.tail.startsWith(prefix) || edge.head.startsWith(prefix);
  };
}
