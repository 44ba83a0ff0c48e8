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
import { type Corridor, TwoEndedSearch } from "./two-ended-search.js";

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

/** Returns whether it turned back anywhere for want of hops. */
function* pathsOfLength(
  explorer: Explorer,
  { source, target }: Journey,
  { distances, successors }: Corridor,
  hops: number,
): Generator<number[], boolean> {
  const path = [source];
  const onPath = new Set(path);
  /** For each vertex of the path, how many of its successors have been tried. */
  const tried = [0];
  let turnedBack = false;
  while (path.length > 0) {
    const last = path.length - 1;
    const next = successors.get(path[last])?.at(tried[last]++);
    if (next === undefined) {
      onPath.delete(path.pop()!);
      tried.pop();
    } else if (!explorer.spend(1)) {
      break;
    } else if (next === target) {
      if (path.length === hops) yield [...path, target];
    } else if (onPath.has(next)) {
      continue;
    } else if (path.length + distances.get(next)! > hops) {
      turnedBack = true;
    } else {
      path.push(next);
      onPath.add(next);
      tried.push(0);
    }
  }
  return turnedBack;
}
