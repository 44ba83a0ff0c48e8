import { type IlluminateRequest, illuminateRequest, type Stats } from "@lantern/core/internal/api";
import {
  fromSubgraphMessage,
  type pb,
  type Plain,
  toDirectionEnum,
  toTreeEnum,
} from "@lantern/core/internal/wire";
import type { Batcher } from "../batching/batcher.js";
import type { VerbGroup } from "./verb-group.js";

export function queryVerbs({ lookup, query }: Batcher): VerbGroup<"illuminate" | "stats"> {
  return {
    illuminate: (seeds, options) =>
      query(
        "illuminate",
        options,
        () => illuminateMessage(illuminateRequest(seeds, options)),
        ({ subgraph }) => fromSubgraphMessage(subgraph),
      ),

    stats: (options) => lookup("getStats", options, () => ({}), toStats),
  };
}

function illuminateMessage(request: IlluminateRequest): Plain<pb.IlluminateRequest> {
  return {
    ...request,
    tree: toTreeEnum(request.tree),
    direction: toDirectionEnum(request.direction),
  };
}

function toStats(response: pb.GetStatsResponse): Stats {
  const { vertices, edges, contributions, labels, usedBytes, sweepLagMs } = response;
  return { vertices, edges, contributions, labels, usedBytes, sweepLagMs };
}
