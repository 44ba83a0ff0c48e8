// A breadth-first walk that keeps the k best edges of each vertex. In its usual form it allocates
// nothing: each store has one walker, whose columns every call reuses.
import { invalid, mustBe } from "../api/arguments.js";
import { checkItemCount, checkKey, checkLabel } from "../store/checks.js";
import { exhausted } from "../store/limits.js";
import { OUT, type Side } from "../store/port-table.js";
import type { IlluminateRequest } from "../store/requests.js";
import { NONE } from "../store/rows.js";
import type { Store } from "../store/store.js";
import { EdgePicker, type VertexTest } from "./edge-picker.js";
import { Neighbourhood } from "./neighbourhood.js";
import { isWorthReadingAhead, MAX_VERTICES_AHEAD, readAhead } from "./read-ahead.js";
import { SIDES } from "./sides.js";
import { reduceToTree } from "./spanning-tree.js";
import { ABSENT, VertexSet } from "./vertex-set.js";
import { WorkMeter } from "./work-meter.js";
import { whereFilter } from "./where-filter.js";

const DEFAULT_STEP = 1;
const DEFAULT_K = 10;

/** By graph, since a store that adopts a snapshot gets a new one. */
const walkers = new WeakMap<Store["graph"], Walker>();

/** `accepts` is asked about the far end of an edge before top-k, like the prefix. */
export function illuminate(
  store: Store,
  request: IlluminateRequest,
  accepts: VertexTest | undefined = whereFilter(store, request.where),
): Neighbourhood {
  let walker = walkers.get(store.graph);
  if (walker === undefined) walkers.set(store.graph, (walker = new Walker(store)));
  return walker.walk(request, accepts);
}

class Walker {
  readonly #store: Store;
  readonly #meter: WorkMeter;
  readonly #picker: EdgePicker;
  readonly #reached: VertexSet;
  readonly #found: Neighbourhood;
  /** Which list each edge was found in. */
  readonly #sides: Side[] = [];

  constructor(store: Store) {
    this.#store = store;
    this.#meter = new WorkMeter(store);
    this.#picker = new EdgePicker(store, this.#meter);
    this.#reached = new VertexSet(store.graph.ports);
    this.#found = new Neighbourhood(store.graph, this.#reached.vertices);
  }

  walk(request: IlluminateRequest, accepts: VertexTest | undefined): Neighbourhood {
    const found = this.#found;
    const reached = this.#reached;
    const { step = DEFAULT_STEP, k = DEFAULT_K, tree } = request;
    this.#prepare(request, accepts);
    const seedCount = this.#start(request.seeds);

    // One edge over the limit is enough to refuse the query, so no shortlist need be longer.
    const listed = Math.min(k, this.#store.limits.maxAnswerEdges + 1);
    // Walking both ways meets an edge from each end. A tree may need it in either direction.
    const seen = request.direction === "both" && tree === undefined ? new Set<number>() : undefined;
    let readUpTo = isWorthReadingAhead(this.#store.graph) ? 0 : Infinity;
    for (let position = 0; position < reached.size && found.depths[position] < step; position++) {
      if (position >= readUpTo) readUpTo = this.#readAhead(position, listed);
      this.#expand(position, listed, seen);
    }
    found.vertexCount = reached.size;

    if (tree !== undefined) reduceToTree(found, this.#sides, seedCount, tree);
    this.#checkSize();
    return found;
  }

  #prepare(request: IlluminateRequest, accepts: VertexTest | undefined): void {
    const { labels, allLabels, prefix, minWeight = -Infinity } = request;
    if (allLabels && labels.length > 0) throw invalid("give labels or allLabels, not both");
    if (Number.isNaN(minWeight)) throw mustBe("minWeight", "a number", minWeight);
    if (prefix !== "") checkLabel("prefix", prefix, this.#store.limits);
    const picker = this.#picker;
    picker.labels.choose(labels, allLabels ? "all" : "unlabelled");
    picker.timeMs = this.#store.now();
    picker.sides = SIDES[request.direction];
    picker.tfidf = request.tfidf;
    picker.lightest = request.lightest;
    picker.minWeight = minWeight;
    picker.prefix = prefix;
    picker.accepts = accepts;
    this.#meter.restart();
  }

  /** Returns how many of the seeds exist. */
  #start(seeds: string[]): number {
    const { graph, limits } = this.#store;
    const reached = this.#reached;
    checkItemCount("seeds", seeds.length, limits);
    reached.clear();
    this.#found.edgeCount = 0;
    for (const seed of seeds) {
      checkKey("seed", seed, limits);
      const vertex = graph.vertices.findLive(seed, this.#picker.timeMs);
      if (vertex !== NONE && reached.positionOf(vertex) === ABSENT)
        this.#found.depths[reached.add(vertex)] = 0;
    }
    return reached.size;
  }

  /** For some of the vertices from `start` on that are at its depth. Returns where they end. */
  #readAhead(start: number, k: number): number {
    const { vertices, size } = this.#reached;
    const { depths } = this.#found;
    const { labels, sides } = this.#picker;
    let end = Math.min(size, start + MAX_VERTICES_AHEAD);
    while (depths[end - 1] !== depths[start]) end--;
    for (const side of sides) readAhead(this.#store.graph, labels, vertices, start, end, side, k);
    return end;
  }

  #expand(near: number, k: number, seen: Set<number> | undefined): void {
    const found = this.#found;
    const reached = this.#reached;
    const { count, slots, edges, fars, sides, scores } = this.#picker.pick(
      reached.vertices[near],
      k,
    );
    for (let index = 0; index < count; index++) {
      const slot = slots[index];
      if (seen?.has(edges[slot])) continue;
      seen?.add(edges[slot]);
      let far = reached.positionOf(fars[slot]);
      if (far === ABSENT) found.depths[(far = reached.add(fars[slot]))] = found.depths[near] + 1;
      const row = found.edgeCount++;
      found.tails[row] = sides[slot] === OUT ? near : far;
      found.heads[row] = sides[slot] === OUT ? far : near;
      found.weights[row] = scores[slot];
      found.edges[row] = edges[slot];
      this.#sides[row] = sides[slot];
    }
    const { limits } = this.#store;
    if (found.edgeCount > limits.maxAnswerEdges) {
      throw exhausted(
        limits,
        "maxAnswerEdges",
        "the neighbourhood has too many edges: lower step or k",
      );
    }
  }

  /** An edge counts with its keys, since most ways of showing it spell them out. */
  #checkSize(): void {
    const { graph, limits } = this.#store;
    const found = this.#found;
    const { vertexCount, edgeCount } = found;
    const atMost =
      (vertexCount + 2 * edgeCount) * graph.vertices.largestBytes + edgeCount * limits.maxKeyBytes;
    if (atMost <= limits.maxAnswerBytes) return;
    let bytes = 0;
    for (let position = 0; position < vertexCount; position++)
      bytes += graph.vertices.sizeOf(found.vertices[position]);
    for (let row = 0; row < edgeCount; row++) {
      bytes +=
        found.keyAt(found.tails[row]).length +
        found.keyAt(found.heads[row]).length +
        found.labelAt(row).length;
    }
    if (bytes > limits.maxAnswerBytes) {
      throw exhausted(
        limits,
        "maxAnswerBytes",
        "the neighbourhood's keys and values are too large",
      );
    }
  }
}
