// A depth-first search for the paths of one length, which remembers its dead ends.
//
// The distances that steer it ignore the path so far. So where the only way to the target is through
// a vertex already used, as for an account with a single partner, it would try every walk in reach.
// When a vertex leads nowhere, the search notes which of the vertices before it were in the way, and
// does not enter it again while those are still on the path.
import type { Explorer } from "../explore/explorer.js";
import type { Corridor } from "./two-ended-search.js";

/** Places on the path are bits of one integer, so dead ends deeper than this are not noted. */
const MAX_NOTED_DEPTH = 30;

interface Visit {
  position: number;
  /** How many of its successors have been tried. */
  tried: number;
  /** Whether the target was reached from here, by a path of this length or a shorter one. */
  hasArrived: boolean;
  /** A bit for each place on the path that was in the way. */
  blockers: number;
  /** Set if it has left the path as a dead end. */
  failure?: DeadEnd;
}

interface DeadEnd {
  hopsLeft: number;
  blockers: number;
  /** The deepest of them. While it is on the path, so are the others. */
  lastBlocker: Visit;
}

/** Yields them in key order. Returns whether it turned back anywhere for want of hops. */
export function* pathsOfLength(
  explorer: Explorer,
  { source, target }: { source: number; target: number },
  { distances, successors }: Corridor,
  hops: number,
): Generator<number[], boolean> {
  const path: Visit[] = [{ position: source, tried: 0, hasArrived: false, blockers: 0 }];
  const depths = new Map([[source, 0]]);
  const deadEnds = new Map<number, DeadEnd>();
  let turnedBack = false;
  for (;;) {
    const visit = path[path.length - 1];
    const next = successors.get(visit.position)?.at(visit.tried++);
    if (next === undefined) {
      if (path.length === 1) return turnedBack;
      depths.delete(visit.position);
      retreat(path, deadEnds, hops);
      continue;
    }
    if (!explorer.spend(1)) return turnedBack;
    const hopsLeft = hops - path.length;
    const depth = depths.get(next);
    const deadEnd = deadEnds.get(next);
    if (next === target) {
      visit.hasArrived = true;
      if (hopsLeft === 0) yield [...path.map(({ position }) => position), target];
    } else if (depth !== undefined) {
      if (depth < MAX_NOTED_DEPTH) visit.blockers |= 1 << depth;
    } else if (distances.get(next)! > hopsLeft) {
      turnedBack = true;
    } else if (deadEnd && deadEnd.hopsLeft >= hopsLeft && isStillBlocked(deadEnd, path)) {
      visit.blockers |= deadEnd.blockers;
    } else {
      depths.set(next, path.length);
      path.push({ position: next, tried: 0, hasArrived: false, blockers: 0 });
    }
  }
}

function retreat(path: Visit[], deadEnds: Map<number, DeadEnd>, hops: number): void {
  const visit = path.pop()!;
  const { position, hasArrived, blockers: all } = visit;
  const depth = path.length;
  const blockers = depth > MAX_NOTED_DEPTH ? all : all & ((1 << depth) - 1);
  path[depth - 1].hasArrived ||= hasArrived;
  path[depth - 1].blockers |= blockers;
  if (hasArrived || depth > MAX_NOTED_DEPTH) return;
  visit.failure = {
    hopsLeft: hops - depth,
    blockers,
    lastBlocker: path[deepest(blockers)],
  };
  deadEnds.set(position, visit.failure);
}

/**
 * A blocker that proved a dead end itself, with more hops left, was no way out. What stood in its
 * way then takes its place.
 */
function isStillBlocked(deadEnd: DeadEnd, path: Visit[]): boolean {
  for (let cause; (cause = deadEnd.lastBlocker.failure);) {
    deadEnd.blockers = cause.blockers;
    deadEnd.lastBlocker = cause.lastBlocker;
  }
  return path[deepest(deadEnd.blockers)] === deadEnd.lastBlocker;
}

/** With no blockers it is the source, which never leaves the path. */
function deepest(blockers: number): number {
  return 31 - Math.clz32(blockers | 1);
}
