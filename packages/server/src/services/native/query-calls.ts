import type { Direction } from "@lantern/core/internal/api";
import * as engine from "@lantern/core/internal/engine";
import {
  fromDirectionEnum,
  METHOD_ENUM,
  type pb,
  SIMILARITY_ENUM,
} from "@lantern/core/internal/wire";
import type { NativeCalls } from "./native-call.js";

export const QUERY_CALLS = {
  recommend: {
    read(store, request) {
      const method = METHOD_ENUM.toName(request.method);
      const { items, truncated } = engine.recommend(store, { ...request, method });
      return {
        items: items.map(({ key, score, paths = [] }) => ({ key, score, paths })),
        truncated,
      };
    },
  },
  findSimilar: {
    read(store, request) {
      const measure = SIMILARITY_ENUM.toName(request.measure);
      return engine.similar(store, {
        ...request,
        measure,
        direction: directionOr("both", request),
      });
    },
  },
  findCommunity: { read: (store, request) => engine.community(store, request) },
  listTop: {
    read: (store, request) => ({
      items: engine.top(store, { ...request, direction: directionOr("in", request) }),
    }),
  },
  findPaths: {
    read: (store, request) =>
      engine.paths(store, { ...request, direction: directionOr("out", request) }),
  },
  findCycles: { read: (store, request) => engine.cycles(store, request) },
  getWatchCursor: { read: (store) => ({ cursor: store.changes.cursor() }) },
} satisfies Partial<NativeCalls>;

function directionOr(unspecified: Direction, request: { direction: pb.Direction }): Direction {
  return Number(request.direction) === 0 ? unspecified : fromDirectionEnum(request.direction);
}
