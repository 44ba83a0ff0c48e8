import { mustBe } from "../api/arguments.js";
import { checkCount, checkRoom } from "../collections/limits.js";
import { LinkedList } from "../collections/linked-list.js";
import { onAbort, type AbortOptions } from "../collections/on-abort.js";
import { WaitList } from "../collections/wait-list.js";
import { checkFields } from "../graph/check-fields.js";
import { LanternError } from "../lantern-error.js";
import { quote } from "../quote.js";
import { checkFunction } from "./call.js";
import { ManagedRoutine, type EndState, type Owner } from "./managed-routine.js";
import { MemoryPubSub, type PubSub } from "./pub-sub.js";
import type {
  Middleware,
  Routine,
  RoutineCache,
  RoutineFailure,
  RoutineFunction,
  RoutineId,
  RoutineInfo,
  RoutineOptions,
} from "./routine.js";
import { checkDuration } from "./timers.js";

export interface RoutineGroupOptions {
  /** The most functions that run at once. By default no limit. */
  concurrency?: number;
  /** The most routines that wait for a turn. One more gets RESOURCE_EXHAUSTED. By default 1,000,000. */
  maxQueued?: number;
  /** The most failures kept for `wait`; later ones are only counted. By default 1,000. */
  maxFailures?: number;
  /** The first failure cancels every other routine. By default false. */
  cancelOnError?: boolean;
  /** Hears of each failure as it happens. If it throws, that is kept for `wait` too. */
  onError?: (failure: RoutineFailure) => unknown;
  /** Cancels every routine, and those spawned later. */
  signal?: AbortSignal;
  /** By default a `Map`. */
  cache?: RoutineCache;
  /** By default a `MemoryPubSub`. */
  pubSub?: PubSub;
}

/** A snapshot that is ready for `JSON.stringify`. */
export interface RoutineStats {
  running: number;
  queued: number;
  succeeded: number;
  failed: number;
  cancelled: number;
  /** Every routine ever spawned: the sum of the five counts above. */
  total: number;
  /** The running and the queued, oldest first. */
  routines: RoutineInfo[];
}

const GROUP_OPTIONS = [
  "concurrency",
  "maxQueued",
  "maxFailures",
  "cancelOnError",
  "onError",
  "signal",
  "cache",
  "pubSub",
];
const ROUTINE_OPTIONS = ["id", "tags", "timeoutMs", "signal", "middleware"];
const NO_OPTIONS = {};

/** Runs async functions under a concurrency limit, keeps their errors, and stops them together. */
export class RoutineGroup implements AsyncDisposable {
  readonly cache: RoutineCache;
  readonly pubSub: PubSub;
  readonly #options: RoutineGroupOptions;
  readonly #maxQueued: number;
  readonly #maxFailures: number;
  readonly #live = new Map<RoutineId, ManagedRoutine>();
  readonly #queue = new LinkedList<ManagedRoutine>();
  readonly #waiters = new WaitList<RoutineFailure[]>();
  readonly #ended: Record<EndState, number> = { succeeded: 0, failed: 0, cancelled: 0 };
  readonly #owner: Owner = {
    group: this,
    failed: (routine, error) => this.#onFailed(routine, error),
    ended: (routine, state) => this.#onEnded(routine, state),
  };
  #concurrency: number;
  readonly #failures: RoutineFailure[] = [];
  #running = 0;
  #total = 0;
  #lastId = 0;
  /** While true nothing starts: a loop further up the stack is starting or cancelling routines. */
  #holding = false;
  #closed = false;
  /** The group's signal is watched only while routines live, so an idle group can be collected. */
  #stopWatching: (() => void) | undefined;

  constructor(options: RoutineGroupOptions = {}) {
    checkFields("the options", options, GROUP_OPTIONS);
    checkSignal(options.signal);
    this.#options = { ...options };
    this.#concurrency = checkCount("concurrency", options.concurrency ?? Infinity, 1);
    this.#maxQueued = checkCount("maxQueued", options.maxQueued ?? 1_000_000, 0);
    this.#maxFailures = checkCount("maxFailures", options.maxFailures ?? 1000, 0);
    this.cache = options.cache ?? new Map();
    this.pubSub = options.pubSub ?? new MemoryPubSub();
  }

  /** Raising it starts queued routines at once; lowering it stops none. */
  get concurrency(): number {
    return this.#concurrency;
  }

  set concurrency(limit: number) {
    this.#concurrency = checkCount("concurrency", limit, 1);
    this.#startQueued();
  }

  get running(): number {
    return this.#running;
  }

  get queued(): number {
    return this.#queue.size;
  }

  /** Every routine ever spawned. */
  get total(): number {
    return this.#total;
  }

  get closed(): boolean {
    return this.#closed;
  }

  /** Starts `action` now if the limit allows, or else after the routines queued before it. */
  spawn<T, Extra = never>(
    action: RoutineFunction<T>,
    options: RoutineOptions<Extra> = NO_OPTIONS,
  ): Routine<T | Extra> {
    this.#checkSpawn(action, options);
    const wrapped = options.middleware ? wrap(action, options.middleware) : action;
    const routine = new ManagedRoutine(this.#owner, options.id ?? this.#nextId(), wrapped, options);
    this.#total++;
    this.#live.set(routine.id, routine);
    routine.place = this.#queue.push(routine);
    const { signal } = this.#options;
    if (signal?.aborted) routine.cancelOn(signal);
    else {
      if (signal) this.#stopWatching ??= onAbort(signal, () => this.cancel(signal.reason));
      if (options.signal) routine.cancelOn(options.signal);
    }
    this.#startQueued();
    return routine as Routine as Routine<T | Extra>;
  }

  /** The running or queued routine with this id. */
  get(id: RoutineId): Routine | undefined {
    return this.#live.get(id);
  }

  /** The running and queued routines, or those of them with a tag, oldest first. */
  routines(tag?: string): Routine[] {
    const all = [...this.#live.values()];
    return tag === undefined ? all : all.filter((routine) => routine.tags.includes(tag));
  }

  stats(): RoutineStats {
    const routines = this.routines().map(({ id, tags, state, startedAt, durationMs }) => {
      return { id, tags, state, startedAt, durationMs };
    });
    const { running, queued, total } = this;
    return { running, queued, ...this.#ended, total, routines };
  }

  /** Cancels every running and queued routine. The group can still take new ones. */
  cancel(reason: unknown = new LanternError("CANCELLED", "the routines were cancelled")): void {
    const wasHolding = this.#holding;
    this.#holding = true;
    for (const routine of [...this.#live.values()]) routine.interrupt("cancelled", reason);
    this.#holding = wasHolding;
    this.#startQueued();
  }

  /**
   * Waits until every function has returned, and hands over the failures since the last `wait`.
   * Being cancelled is not a failure. Rejects only if `signal` aborts.
   */
  async wait({ signal }: AbortOptions = {}): Promise<RoutineFailure[]> {
    signal?.throwIfAborted();
    return this.#live.size === 0 ? this.#takeFailures() : this.#waiters.wait(undefined, signal);
  }

  /**
   * Refuses new routines, cancels the rest and waits for them. Then it closes the cache and the
   * pub/sub that the group made; any that were passed in are their owner's to close.
   */
  async close(options?: AbortOptions): Promise<RoutineFailure[]> {
    this.#closed = true;
    this.cancel(new LanternError("CANCELLED", "the routine group was closed"));
    try {
      return await this.wait(options);
    } finally {
      if (!this.#options.pubSub) (this.pubSub as MemoryPubSub).close();
      if (!this.#options.cache) (this.cache as Map<string, unknown>).clear();
    }
  }

  async [Symbol.asyncDispose](): Promise<void> {
    await this.close();
  }

  #checkSpawn(action: unknown, options: RoutineOptions<unknown>): void {
    // `timeout` for `timeoutMs` would otherwise mean no timeout at all.
    if (options !== NO_OPTIONS) checkFields("the options", options, ROUTINE_OPTIONS);
    const { id, tags, timeoutMs, signal } = options;
    checkSignal(signal);
    checkFunction("a routine", action);
    if (timeoutMs !== undefined) checkDuration("timeoutMs", timeoutMs, "positive");
    if (tags !== undefined && !Array.isArray(tags)) throw mustBe("tags", "an array", tags);
    if (this.#closed) throw new LanternError("FAILED_PRECONDITION", "the routine group is closed");
    if (id !== undefined && this.#live.has(id)) {
      throw new LanternError("ALREADY_EXISTS", `routine ${quote(id)} has not ended yet`);
    }
    checkRoom("the routine group", this.#live.size);
    if (this.#live.size >= this.#concurrency) {
      const waiting = this.#live.size - Math.max(this.#running, this.#concurrency);
      checkRoom("the queue of routines", waiting, this.#maxQueued);
    }
  }

  #nextId(): number {
    while (this.#live.has(++this.#lastId));
    return this.#lastId;
  }

  #startQueued(): void {
    if (this.#holding) return;
    this.#holding = true;
    // Other listeners of the group's signal may run, and lead here, before the one that cancels.
    while (this.#queue.first && this.#running < this.#concurrency) {
      if (this.#options.signal?.aborted) break;
      const routine = this.#queue.first.item;
      this.#queue.remove(this.#queue.first);
      routine.place = undefined;
      this.#running++;
      routine.start();
    }
    this.#holding = false;
  }

  #onFailed({ id, tags }: ManagedRoutine, error: unknown): void {
    const { onError, cancelOnError } = this.#options;
    this.#keep({ id, tags, error });
    if (cancelOnError) {
      this.cancel(new LanternError("CANCELLED", `routine ${quote(id)} failed`, { cause: error }));
    }
    if (!onError) return;
    const keepOwnError = (thrown: unknown): void => this.#keep({ id, tags, error: thrown });
    try {
      Promise.resolve(onError({ id, tags, error })).catch(keepOwnError);
    } catch (thrown) {
      keepOwnError(thrown);
    }
  }

  #onEnded(routine: ManagedRoutine, state: EndState): void {
    if (routine.place) this.#queue.remove(routine.place);
    else this.#running--;
    routine.place = undefined;
    this.#live.delete(routine.id);
    this.#ended[state]++;
    this.#startQueued();
    if (this.#live.size > 0) return;
    this.#stopWatching?.();
    this.#stopWatching = undefined;
    if (this.#waiters.size > 0) this.#waiters.resolveAll(this.#takeFailures());
  }

  #keep(failure: RoutineFailure): void {
    if (this.#failures.length < this.#maxFailures) this.#failures.push(failure);
  }

  #takeFailures(): RoutineFailure[] {
    return this.#failures.splice(0);
  }
}

function checkSignal(signal: AbortSignal | undefined): void {
  if (signal && typeof signal.aborted !== "boolean")
    throw mustBe("signal", "an AbortSignal", signal);
}

function wrap(action: RoutineFunction, layers: readonly Middleware<unknown>[]): RoutineFunction {
  const given: unknown = layers;
  if (!Array.isArray(given)) throw mustBe("middleware", "an array", layers);
  return layers.reduceRight<RoutineFunction>((next, layer) => {
    checkFunction("each of middleware", layer);
    return layer(next);
  }, action);
}
