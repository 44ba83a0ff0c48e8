import { degreeOf, edgesAround, otherEnd, type Direction } from "../incident-edges.js";
import type { GraphStorage } from "../storage/graph-storage.js";

/** Either a path, or everything that one side could reach without meeting the other. */
export type SearchResult<K> = { path: K[] } | { path?: never; forward: boolean; reached: K[] };

interface Frontier<K> {
  readonly direction: Direction;
  readonly parents: Map<K, K | undefined>;
  readonly reached: K[];
  position: number;
  /** The edges read so far, and those of the next vertex. */
  cost: number;
}

/**
 * Looks for a path between two different vertices, forwards from one and backwards from the other,
 * through the vertices that it `admits`. The cheaper side always moves next, so the search costs at
 * most twice what the smaller side does. It reads the storage, and so needs no index.
 */
export function searchBothWays<K>(
  storage: GraphStorage<K>,
  directed: boolean,
  from: K,
  to: K,
  admits: (key: K) => boolean = () => true,
): SearchResult<K> {
  const start = (key: K, direction: Direction): Frontier<K> => ({
    direction,
    parents: new Map([[key, undefined]]),
    reached: [key],
    position: 0,
    cost: degreeOf(storage, key, direction),
  });
  const forward = start(from, directed ? "out" : "both");
  const backward = start(to, directed ? "in" : "both");
  for (;;) {
    const [side, other] = forward.cost <= backward.cost ? [forward, backward] : [backward, forward];
    const key = side.reached[side.position++];
    for (const edge of edgesAround(storage, key, side.direction)) {
      const next = otherEnd(edge, key);
      if (side.parents.has(next) || !admits(next)) continue;
      side.parents.set(next, key);
      if (other.parents.has(next)) {
        return { path: [...trail(forward, next).reverse(), ...trail(backward, next).slice(1)] };
      }
      side.reached.push(next);
    }
    if (side.position === side.reached.length) {
      return { forward: side === forward, reached: side.reached };
    }
    side.cost += degreeOf(storage, side.reached[side.position], side.direction);
  }
}

/** The cycle, from `head` round to `tail`, that an edge from `tail` to `head` would close. */
export function cycleClosedBy<K>(
  storage: GraphStorage<K>,
  directed: boolean,
  tail: K,
  head: K,
): K[] | undefined {
  if (tail === head) return [head];
  if (!storage.vertex(tail) || !storage.vertex(head)) return undefined;
  return searchBothWays(storage, directed, head, tail).path;
}

function trail<K>({ parents }: Frontier<K>, from: K): K[] {
  const keys: K[] = [];
  for (let key: K | undefined = from; key !== undefined; key = parents.get(key)) keys.push(key);
  return keys;
}
