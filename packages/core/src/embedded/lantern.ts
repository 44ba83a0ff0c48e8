import { flag, mustBe, optionalNumber, optionsOf, text, texts } from "../api/arguments.js";
import { parseDuration } from "../api/duration.js";
import { edgeColumns } from "../api/edge-columns.js";
import * as queries from "../api/query-requests.js";
import * as reads from "../api/read-requests.js";
import * as results from "../api/results.js";
import type { Subgraph } from "../api/subgraph.js";
import type * as api from "../api/types.js";
import type { Verbs } from "../api/verbs.js";
import * as writes from "../api/write-requests.js";
import * as engine from "../engine.js";
import type { Limits } from "../store/limits.js";
import { storeOf } from "./store-of.js";
import { startSweepTimer, sweepNow } from "./sweep-timer.js";
import { watchStore } from "./watch-store.js";

export interface LanternOptions {
  /** Milliseconds since the Unix epoch. Default: `Date.now`. If it goes back, the store waits. */
  clock?: () => number;
  /** For writes that give no lifetime. `Infinity` means never. Default: 365 days. */
  defaultTtlMs?: number;
  limits?: Partial<Limits>;
  /**
   * Whether expired things are freed in the background and during writes. Default: true. Without
   * it they are still hidden on time, and `sweep()` frees them.
   */
  autoSweep?: boolean;
}

/** The store in your own process. It has the client's verbs, and answers at once. */
export class Lantern implements Verbs<false> {
  readonly #store: engine.Store;
  readonly #stopSweeping: (() => void) | undefined;
  #outcome: engine.Outcome = 0;
  readonly #keepOutcome = (_index: number, outcome: engine.Outcome): void => {
    this.#outcome = outcome;
  };

  constructor(options?: LanternOptions) {
    const { clock, defaultTtlMs, limits, autoSweep = true } = optionsOf(options);
    if (clock !== undefined && typeof clock !== "function")
      throw mustBe("clock", "a function", clock);
    this.#store = new engine.Store({
      clock,
      defaultTtlMs: optionalNumber("defaultTtlMs", defaultTtlMs),
      limits,
      sweepOnWrite: flag("autoSweep", autoSweep),
    });
    storeOf.set(this, this.#store);
    this.#stopSweeping = autoSweep ? startSweepTimer(this.#store) : undefined;
  }

  getVertex(key: string): api.Vertex | undefined {
    const record = engine.getVertex(this.#store, text("key", key));
    return record && results.toVertex(record);
  }

  getVertices(keys: readonly string[]): (api.Vertex | undefined)[] {
    const list = texts("keys", keys);
    return results.toVerticesByKey(list, engine.getVertices(this.#store, list));
  }

  putVertex(key: string, value: api.ValueInput, options?: api.PutVertexOptions): void {
    this.#apply(this.#store.plan.putVertex(writes.vertexWrite(key, value, options)));
  }

  putVertexIfAbsent(key: string, value: api.ValueInput, options?: api.PutVertexOptions): boolean {
    return (
      this.#apply(this.#store.plan.putVertex(writes.vertexWrite(key, value, options), true)) > 0
    );
  }

  putVertices(vertices: Iterable<api.VertexInput>, options?: api.Lifetime): void {
    this.#apply(this.#store.plan.putVertices(writes.vertexWrites(vertices, options)));
  }

  renewVertex(key: string, options?: api.Lifetime): boolean {
    return this.#apply(this.#store.plan.renewVertex(writes.renewVertexRequest(key, options))) > 0;
  }

  deleteVertex(key: string): boolean {
    return this.#apply(this.#store.plan.deleteVertices([text("key", key)])) > 0;
  }

  deleteVertices(keys: readonly string[]): number {
    return this.#apply(this.#store.plan.deleteVertices(texts("keys", keys)));
  }

  scanVertices(options?: api.ScanVerticesOptions): api.VertexPage {
    return results.toVertexPage(
      engine.scanVertices(this.#store, reads.scanVerticesRequest(options)),
    );
  }

  getEdge(tail: string, head: string, options?: api.LabelOption): api.Edge | undefined {
    const record = engine.getEdge(this.#store, writes.edgeKey(tail, head, options));
    return record && results.toEdge(record);
  }

  addEdge(tail: string, head: string, options?: api.WriteEdgeOptions): number {
    return this.#apply(
      this.#store.plan.writeEdge("addEdge", writes.edgeWrite(tail, head, options)),
    );
  }

  putEdge(tail: string, head: string, options?: api.WriteEdgeOptions): void {
    this.#apply(this.#store.plan.writeEdge("putEdge", writes.edgeWrite(tail, head, options)));
  }

  addEdges(edges: Iterable<api.EdgeInput>, options?: api.WriteEdgeOptions): void {
    this.#apply(this.#store.plan.writeEdges("addEdges", edgeColumns(edges, options)));
  }

  putEdges(edges: Iterable<api.EdgeInput>, options?: api.WriteEdgeOptions): void {
    this.#apply(this.#store.plan.writeEdges("putEdges", edgeColumns(edges, options)));
  }

  renewEdge(tail: string, head: string, options?: api.RenewEdgeOptions): boolean {
    return (
      this.#apply(this.#store.plan.renewEdge(writes.renewEdgeRequest(tail, head, options))) > 0
    );
  }

  deleteEdge(tail: string, head: string, options?: api.LabelOption): boolean {
    return this.#apply(this.#store.plan.deleteEdge(writes.edgeKey(tail, head, options))) > 0;
  }

  listEdges(key: string, options?: api.ListEdgesOptions): api.EdgePage {
    return results.toEdgePage(engine.listEdges(this.#store, reads.listEdgesRequest(key, options)));
  }

  scanEdges(options?: api.ScanEdgesOptions): api.EdgePage {
    return results.toEdgePage(engine.scanEdges(this.#store, reads.scanEdgesRequest(options)));
  }

  degree(key: string, options?: api.LabelsOption): api.Degree {
    const { inDegree, outDegree } = engine.getDegree(
      this.#store,
      reads.degreeRequest(key, options),
    );
    return { in: inDegree, out: outDegree };
  }

  setHalfLife(label: string, halfLife: api.Duration): void {
    this.#apply(
      this.#store.plan.setHalfLife(text("label", label), parseDuration(halfLife, "halfLife")),
    );
  }

  halfLives(): api.HalfLife[] {
    return engine.listHalfLives(this.#store);
  }

  illuminate(seeds: string | readonly string[], options?: api.IlluminateOptions): Subgraph {
    return engine.illuminate(this.#store, reads.illuminateRequest(seeds, options)).toSubgraph();
  }

  recommend(
    seeds: string | readonly string[],
    options?: api.RecommendOptions,
  ): api.Ranking<api.Recommendation> {
    return engine.recommend(this.#store, queries.recommendRequest(seeds, options));
  }

  similar(key: string, options?: api.SimilarOptions): api.Ranking {
    return engine.similar(this.#store, queries.similarRequest(key, options));
  }

  community(seeds: string | readonly string[], options?: api.CommunityOptions): api.Community {
    return engine.community(this.#store, queries.communityRequest(seeds, options));
  }

  top(options?: api.TopOptions): api.ScoredKey[] {
    return engine.top(this.#store, queries.topRequest(options));
  }

  paths(from: string, to: string, options?: api.PathsOptions): api.Paths {
    return engine.paths(this.#store, queries.pathsRequest(from, to, options));
  }

  cycles(key: string, options?: api.CyclesOptions): api.Cycles {
    return engine.cycles(this.#store, queries.cyclesRequest(key, options));
  }

  watch(options?: api.WatchOptions): api.Watch {
    return watchStore(this.#store, options);
  }

  stats(): api.Stats {
    return engine.getStats(this.#store);
  }

  /** Frees all that has expired, now and in one go. */
  sweep(): void {
    while (sweepNow(this.#store, Infinity));
  }

  /** Ends the watches and the background sweep, which keeps neither process nor store alive. */
  close(): void {
    this.#stopSweeping?.();
    this.#store.changes.stop();
  }

  [Symbol.dispose](): void {
    this.close();
  }

  #apply(command: engine.Command): engine.Outcome {
    this.#store.apply({ timeMs: this.#store.now(), commands: [command] }, this.#keepOutcome);
    return this.#outcome;
  }
}
