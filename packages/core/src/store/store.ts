import { mustBe } from "../api/arguments.js";
import { applyDocumentCommand } from "../documents/state/apply-document-command.js";
import { findTrespass, REFUSED } from "../documents/state/guard.js";
import type { DocumentHost } from "../documents/state/host.js";
import { ChangeFeed } from "../queries/watch/change-feed.js";
import { deleteEdge, renewEdge, setHalfLife, writeEdge } from "./apply-edge-commands.js";
import { deleteVertices, putVertices, renewVertex } from "./apply-vertex-commands.js";
import type { Command, Entry, OnApplied, Outcome } from "./commands.js";
import { GraphState } from "./graph-state.js";
import { DEFAULT_TTL_MS, type Limits, resolveLimits } from "./limits.js";
import { Planner } from "./planner.js";
import { Receipts, type Verdict } from "./receipts.js";
import { Sweeper } from "./sweeper.js";
import { writeEdges } from "./write-edges.js";

export interface StoreOptions {
  /** Milliseconds since the Unix epoch. Default: `Date.now`. If it goes back, the store waits. */
  clock?: () => number;
  limits?: Partial<Limits>;
  /** For writes that give no lifetime. `Infinity` means never. Default: 365 days. */
  defaultTtlMs?: number;
  /** Whether each write also does a little sweeping. Default: true. */
  sweepOnWrite?: boolean;
}

/** Enough to free more than an item can leave behind, so no rate of writing outruns the sweep. */
const SWEEP_UNITS_PER_ITEM = 16;
/** So that deleting an ordinary vertex frees its edges, and corrects the counters, at once. */
const SWEEP_UNITS_PER_ENTRY = 64;
/** A document or a connection leaves a record behind, as well as its vertex or edges. */
const SWEEP_ITEMS_PER_RECORD = 3;

/**
 * The engine. A write goes request → `plan` → command → (journal) → `apply`; reads are the
 * functions in `queries/`. It does no I/O, and starts no timer until it is watched.
 */
export class Store {
  /** `adopt` replaces this and the receipts, so do not keep either. */
  graph = new GraphState();
  receipts = new Receipts();
  readonly plan = new Planner(this);
  readonly limits: Limits;
  readonly changes: ChangeFeed;
  readonly defaultTtlMs: number;
  /** A running count over all queries. */
  edgesExamined = 0;
  /** Run when a write that can take more memory is planned. It throws to refuse the write. */
  checkGrowth: (() => void) | undefined = undefined;
  /** Set once the document layer is open in this process. Its commands apply without it. */
  documentHost: DocumentHost | undefined = undefined;
  #sweeper = new Sweeper(this.graph);
  readonly #clock: () => number;
  readonly #sweepOnWrite: boolean;
  #nowMs = 0;

  constructor({
    clock,
    limits,
    defaultTtlMs = DEFAULT_TTL_MS,
    sweepOnWrite = true,
  }: StoreOptions = {}) {
    if (!(defaultTtlMs > 0)) throw mustBe("the default TTL", "more than 0 ms", defaultTtlMs);
    this.limits = resolveLimits(limits);
    this.changes = new ChangeFeed(this.graph, this.limits);
    this.defaultTtlMs = defaultTtlMs;
    this.#clock = clock ?? (() => Date.now());
    this.#sweepOnWrite = sweepOnWrite;
  }

  /** The time for reads and new entries. It never goes back, so what has expired stays so. */
  now(): number {
    const clockMs = Math.floor(this.#clock());
    if (clockMs > this.#nowMs) this.#nowMs = clockMs;
    return this.#nowMs;
  }

  /** `onApplied` hears of an entry that is applied or replayed, and of no other. */
  apply({ timeMs, commands, idempotency }: Entry, onApplied?: OnApplied): Verdict {
    const { graph, receipts } = this;
    if (timeMs > graph.timeMs) {
      graph.timeMs = timeMs;
      receipts.expire(timeMs);
    }
    if (timeMs > this.#nowMs) this.#nowMs = timeMs;
    if (idempotency === undefined) {
      this.#execute(commands, undefined, onApplied);
      return "applied";
    }
    const { key, fingerprint } = idempotency;
    const verdict = receipts.judge(idempotency, commands.length);
    if (verdict === "applied") {
      const outcomes: Outcome[] = [];
      this.#execute(commands, outcomes, onApplied);
      receipts.add({ key, fingerprint, timeMs: graph.timeMs, outcomes });
    } else if (verdict === "replayed") {
      receipts.find(key)!.outcomes.forEach((outcome, index) => onApplied?.(index, outcome, true));
    }
    return verdict;
  }

  /**
   * Takes over all the replicated state of `other`, such as a loaded snapshot, in place of its own.
   * Call it between entries, and do not use `other` again.
   */
  adopt(other: Store): void {
    this.changes.follow(other.graph);
    this.graph = other.graph;
    this.receipts = other.receipts;
    this.#sweeper = other.#sweeper;
    this.#nowMs = Math.max(this.#nowMs, this.graph.timeMs);
  }

  #execute(commands: Command[], outcomes: Outcome[] | undefined, onApplied?: OnApplied): void {
    const { graph } = this;
    let items = 0;
    for (let index = 0; index < commands.length; index++) {
      const command = commands[index];
      const outcome = execute(graph, command, this.documentHost);
      items += itemCountOf(command);
      outcomes?.push(outcome);
      onApplied?.(index, outcome, false);
    }
    if (this.#sweepOnWrite && items > 0 && this.#sweeper.hasWorkAt(graph.timeMs)) {
      this.#sweeper.sweep(SWEEP_UNITS_PER_ENTRY + SWEEP_UNITS_PER_ITEM * items);
    }
  }

  /** Whether an entry stamped now would give the sweep something to do. */
  hasDue(): boolean {
    return this.#sweeper.hasWorkAt(this.now());
  }

  /** Nothing expires before this time. */
  get earliestDeadline(): number {
    return this.#sweeper.earliestDeadline;
  }

  /**
   * Frees what was due by the latest entry's time, until `units` of work are spent; a thousand take
   * well under a millisecond. Returns whether more remains.
   */
  sweep(units: number): boolean {
    return this.#sweeper.sweep(units);
  }
}

function itemCountOf(command: Command): number {
  if ("tails" in command) return command.tails.length;
  if ("keys" in command) return command.keys.length;
  if (command.kind !== "writeRecords") return 1;
  return SWEEP_ITEMS_PER_RECORD * (command.assumptions.length + command.connections.length);
}

function execute(graph: GraphState, command: Command, host: DocumentHost | undefined): Outcome {
  if (graph.documents !== undefined && findTrespass(graph.documents, command, graph.timeMs))
    return REFUSED;
  switch (command.kind) {
    case "addEdge":
    case "putEdge":
      return writeEdge(graph, command);
    case "addEdges":
    case "putEdges":
      return writeEdges(graph, command);
    case "putVertices":
      return putVertices(graph, command);
    case "renewVertex":
      return renewVertex(graph, command);
    case "deleteVertices":
      return deleteVertices(graph, command);
    case "renewEdge":
      return renewEdge(graph, command);
    case "deleteEdge":
      return deleteEdge(graph, command);
    case "setHalfLife":
      return setHalfLife(graph, command);
    case "writeRecords":
    case "setRules":
    case "broadcast":
      return applyDocumentCommand(graph, command, host);
  }
}
