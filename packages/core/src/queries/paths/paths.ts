// Lists the paths of each length in turn, depth first and in key order, so that whatever the budget
// the answer is the start of one fixed list. A cycle is a path whose two ends are the same vertex.
import { invalid } from "../../api/arguments.js";
import type { CyclesRequest, PathsRequest, SearchRequest } from "../../api/query-requests.js";
import type { Cycles, Path, Paths } from "../../api/query-types.js";
import type { Direction } from "../../api/types.js";
import type { Store } from "../../store/store.js";
import { AnswerBuilder } from "../explore/answer-builder.js";
import { explore, type Explorer } from "../explore/explorer.js";
import { SIDES } from "../sides.js";
import { pathsOfLength } from "./paths-of-length.js";
import { TwoEndedSearch } from "./two-ended-search.js";

const DEFAULT_MAX_HOPS = 6;

interface Journey {
  source: number;
  target: number;
  direction: Direction;
  minHops: number;
  maxHops: number;
}

export function paths(store: Store, request: PathsRequest): Paths {
  const hops = hopsOf(request);
  return explore(store, request, "any", (explorer) => {
    const [source] = explorer.meet("from", [request.from]);
    const [target] = explorer.meet("to", [request.to]);
    if (source === undefined || target === undefined) return { paths: [], truncated: false };
    const { direction } = request;
    const staying = hops.minHops === 0 ? [[source]] : [];
    const found =
      source === target ? staying : search(explorer, { source, target, direction, ...hops });
    return { paths: collect(explorer, found, direction, request), truncated: explorer.truncated };
  });
}

export function cycles(store: Store, request: CyclesRequest): Cycles {
  const hops = hopsOf(request);
  return explore(store, request, "any", (explorer) => {
    const [source] = explorer.meet("key", [request.key]);
    if (source === undefined) return { cycles: [], truncated: false };
    const found = search(explorer, { source, target: source, direction: "out", ...hops });
    return { cycles: collect(explorer, found, "out", request), truncated: explorer.truncated };
  });
}

function hopsOf({
  minHops,
  maxHops = DEFAULT_MAX_HOPS,
}: SearchRequest): Pick<Journey, "minHops" | "maxHops"> {
  if (minHops > maxHops) throw invalid(`minHops is ${minHops}, which is above maxHops, ${maxHops}`);
  return { minHops, maxHops };
}

function collect(
  explorer: Explorer,
  found: Iterable<number[]>,
  direction: Direction,
  request: SearchRequest,
): Path[] {
  const answer = new AnswerBuilder(explorer.store.limits);
  const limit = answer.limit(request.limit);
  const list: Path[] = [];
  for (const positions of limit === 0 ? [] : found) {
    if (list.push(answer.path(explorer, positions, () => SIDES[direction])) === limit) break;
  }
  return list;
}

function* search(explorer: Explorer, journey: Journey): Generator<number[]> {
  const ends = new TwoEndedSearch(explorer, journey.source, journey.target, journey.direction);
  for (let hops = Math.max(1, journey.minHops); hops <= journey.maxHops; hops++) {
    while (ends.reach < hops) if (!ends.widen()) return;
    if (!ends.haveMet && ends.reach === Infinity) return;
    if (!ends.haveMet) continue;
    const corridor = ends.corridor(hops);
    if (corridor === undefined) return;
    const couldBeLonger = yield* pathsOfLength(explorer, journey, corridor, hops);
    if (explorer.truncated || (corridor.isComplete && !couldBeLonger)) return;
  }
}
