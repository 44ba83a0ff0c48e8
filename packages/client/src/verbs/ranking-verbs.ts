import {
  communityRequest,
  cyclesRequest,
  type Path,
  pathsRequest,
  type Recommendation,
  recommendRequest,
  type ScoredKey,
  similarRequest,
  topRequest,
} from "@lantern/core/internal/api";
import {
  METHOD_ENUM,
  type pb,
  SIMILARITY_ENUM,
  toNamedDirection,
} from "@lantern/core/internal/wire";
import type { Batcher } from "../batching/batcher.js";
import type { VerbGroup } from "./verb-group.js";

type Names = "recommend" | "similar" | "community" | "top" | "paths" | "cycles";

export function rankingVerbs({ query }: Batcher): VerbGroup<Names> {
  return {
    recommend(seeds, options) {
      let isExplained = false;
      return query(
        "recommend",
        options,
        () => {
          const request = recommendRequest(seeds, options);
          isExplained = request.explain > 0;
          return { ...request, method: METHOD_ENUM.toNumber(request.method) };
        },
        ({ items, truncated }) => ({
          items: items.map(isExplained ? toExplained : toScored),
          truncated,
        }),
      );
    },

    similar: (key, options) =>
      query(
        "findSimilar",
        options,
        () => {
          const { measure, direction, ...request } = similarRequest(key, options);
          return {
            ...request,
            measure: SIMILARITY_ENUM.toNumber(measure),
            direction: toNamedDirection(direction),
          };
        },
        ({ items, truncated }) => ({ items: items.map(toScored), truncated }),
      ),

    community: (seeds, options) =>
      query(
        "findCommunity",
        options,
        () => communityRequest(seeds, options),
        ({ members, conductance, truncated }) => ({
          members: members.map(toScored),
          conductance,
          truncated,
        }),
      ),

    top: (options) =>
      query(
        "listTop",
        options,
        () => {
          const request = topRequest(options);
          return { ...request, direction: toNamedDirection(request.direction) };
        },
        ({ items }) => items.map(toScored),
      ),

    paths: (from, to, options) =>
      query(
        "findPaths",
        options,
        () => {
          const request = pathsRequest(from, to, options);
          return { ...request, direction: toNamedDirection(request.direction) };
        },
        ({ paths, truncated }) => ({ paths: paths.map(toPath), truncated }),
      ),

    cycles: (key, options) =>
      query(
        "findCycles",
        options,
        () => cyclesRequest(key, options),
        ({ cycles, truncated }) => ({ cycles: cycles.map(toPath), truncated }),
      ),
  };
}

function toScored({ key, score }: ScoredKey): ScoredKey {
  return { key, score };
}

function toExplained({ key, score, paths }: pb.Recommendation): Recommendation {
  return { key, score, paths: paths.map((path) => ({ ...toPath(path), strength: path.strength })) };
}

function toPath({ keys, edges }: Path): Path {
  return {
    keys,
    edges: edges.map(({ tail, head, label, weight }) => ({ tail, head, label, weight })),
  };
}
