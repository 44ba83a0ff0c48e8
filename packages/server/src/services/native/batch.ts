// A batch runs in three parts: the reads before its first write, one journal entry holding all its
// writes, and the reads after the last. A read between two writes runs from the journal's
// `onApplied`, so it sees exactly the writes before it. So does the first slice of the last part.
//
// Invariants:
// - Results are written in order, and `#next` is the first call without one.
// - Once it has begun, only an interruption or an unavailable journal fails the whole batch.
// - The first and last parts yield to other calls. The entry cannot, so it is only bounded.
import { invalid, LanternError, tooLarge } from "@lantern/core/internal/api";
import { type Command, type Outcome, refusalOf } from "@lantern/core/internal/engine";
import type { pb } from "@lantern/core/internal/wire";
import { setImmediate } from "node:timers/promises";
import type { Call } from "../../pipeline/call.js";
import { idempotencyOf } from "../idempotency.js";
import type { ServiceContext } from "../service-context.js";
import { BatchResults, type ResultKind } from "./batch-results.js";
import { FinishedBatches } from "./finished-batches.js";
import type { CallName, ReadCall, WriteCall } from "./native-call.js";

export interface BatchRow extends ResultKind {
  readonly read: ReadCall<object, object> | undefined;
  readonly write: WriteCall<object, object> | undefined;
}

type Rows = ReadonlyMap<CallName | undefined, BatchRow>;

/** How long a run of reads may keep other calls waiting. */
const SLICE_MS = 5;

/** What answers `Batch`. The bytes that it returns at once last until the next batch begins. */
export function batchRunner(
  context: ServiceContext,
  rows: Rows,
): (request: pb.BatchRequest, call: Call) => Uint8Array | Promise<Uint8Array> {
  const finished = new FinishedBatches();
  return (request, call) => {
    const { calls, afterKey } = request;
    const { limits, graph, receipts } = context.store;
    if (calls.length > limits.maxBatchItems) {
      throw tooLarge(limits, "maxBatchItems", `the batch has ${calls.length} calls`);
    }
    // A restore drops the receipt, and a retry of the batch ahead would then be applied after this.
    if (afterKey !== "" && !(finished.has(afterKey) && receipts.find(afterKey))) {
      return new BatchResults().lend(graph.timeMs);
    }
    return new Batch(context, rows, request, call).run(finished);
  };
}

class Batch {
  readonly #context: ServiceContext;
  readonly #calls: pb.Call[];
  readonly #call: Call;
  readonly #rows: (BatchRow | undefined)[];
  /** For each call that was refused before it could run. */
  readonly #refusals: (LanternError | undefined)[];
  readonly #commands: Command[] = [];
  /** Each command's position among the calls. */
  readonly #positions: number[] = [];
  readonly #results = new BatchResults();
  #next = 0;
  #edgesExamined = 0;
  /** Once set, it is the result of every read that is left. */
  #exhaustion: LanternError | undefined;

  constructor(context: ServiceContext, rows: Rows, request: pb.BatchRequest, call: Call) {
    const { calls } = request;
    this.#context = context;
    this.#calls = calls;
    this.#call = call;
    this.#rows = calls.map(({ request }) => rows.get(request.case));
    // A stack trace costs more than most calls do, and a batch may hold 100,000 refusals.
    const { stackTraceLimit } = Error;
    Error.stackTraceLimit = 0;
    this.#refusals = calls.map((_, position) => this.#prepare(position));
    Error.stackTraceLimit = stackTraceLimit;
    const { idempotencyKey, firstSentAfterMs, afterKey } = request;
    this.#results.followed = afterKey !== "";
    // The -1 is there only for older servers to refuse.
    const keyed = afterKey !== "" && firstSentAfterMs === -1 ? { idempotencyKey } : request;
    if (this.#commands.length > 0) call.idempotency = idempotencyOf(call, this.#commands, keyed);
  }

  run(finished: FinishedBatches): Uint8Array | Promise<Uint8Array> {
    if (!this.#readSlice(this.#firstWrite)) return this.#continueLater(undefined);
    const appending = this.#append();
    if (appending !== undefined || this.#next < this.#calls.length)
      return this.#continueLater(appending);
    const key = this.#call.idempotency?.key;
    if (key !== undefined && this.#results.appliedAtOnce && this.#exhaustion === undefined) {
      finished.add(key);
      this.#results.canBeFollowed = true;
    }
    return this.#results.lend(this.#timeMs);
  }

  get #timeMs(): number {
    return this.#context.store.graph.timeMs;
  }

  get #firstWrite(): number {
    return this.#positions[0] ?? this.#calls.length;
  }

  async #continueLater(appending: void | Promise<void>): Promise<Uint8Array> {
    if (this.#next < this.#firstWrite) {
      await this.#readYielding(this.#firstWrite);
      appending = this.#append();
    }
    await appending;
    if (this.#next < this.#calls.length) await this.#readYielding(this.#calls.length);
    return this.#results.take(this.#timeMs);
  }

  /** Authorizes a call, and plans it if it is a write. Returns why it cannot run, if it cannot. */
  #prepare(position: number): LanternError | undefined {
    const { pipeline, store } = this.#context;
    const row = this.#rows[position];
    if (row === undefined) return invalid("the call is empty, or newer than this server");
    try {
      const request = this.#calls[position].request.value!;
      pipeline.authorize(this.#call, row.method);
      pipeline.checkRequest(row.method, request, this.#call);
      if (row.write === undefined) return undefined;
      this.#commands.push(row.write.plan(store, request));
      this.#positions.push(position);
      return undefined;
    } catch (error) {
      return pipeline.explain(row.method, error);
    }
  }

  #append(): void | Promise<void> {
    if (this.#commands.length === 0) return;
    this.#call.wrote = true;
    try {
      const onApplied = this.#onApplied.bind(this);
      const appended = this.#context.journal.append(this.#commands, this.#call, onApplied);
      if (appended !== undefined) return appended.catch((error) => this.#failWrites(error));
      this.#results.appliedAtOnce = !this.#results.isReplay;
    } catch (error) {
      this.#failWrites(error);
    }
  }

  #onApplied(index: number, outcome: Outcome, isReplay: boolean): void {
    this.#results.isReplay = isReplay;
    const row = this.#rows[this.#next++]!;
    const refusal = refusalOf(outcome);
    if (refusal === undefined) this.#results.add(row, row.write!.respond(outcome));
    else this.#results.addFailure(row, refusal);
    if (index + 1 === this.#positions.length) return void this.#readSlice(this.#calls.length);
    while (this.#next < this.#positions[index + 1]) this.#readNext();
  }

  /** The reads still run when the journal refuses the entry, unless another node might take it. */
  #failWrites(error: unknown): void {
    const failure = this.#context.pipeline.explain(this.#call.endpoint, error);
    if (failure.code === "UNAVAILABLE") throw failure;
    for (const position of this.#positions) this.#refusals[position] = failure;
  }

  async #readYielding(end: number): Promise<void> {
    do {
      await setImmediate();
      this.#call.throwIfInterrupted();
    } while (!this.#readSlice(end));
  }

  /** Returns whether it reached `end` in its time. */
  #readSlice(end: number): boolean {
    if (this.#next >= end) return true;
    const stopAtMs = performance.now() + SLICE_MS;
    do this.#readNext();
    while (this.#next < end && performance.now() < stopAtMs);
    return this.#next === end;
  }

  #readNext(): void {
    const { store, pipeline } = this.#context;
    const position = this.#next++;
    const row = this.#rows[position]!;
    const refusal = this.#refusals[position] ?? this.#exhaustion;
    if (refusal) return this.#results.addFailure(row, refusal, refusal === this.#exhaustion);
    const examinedBefore = store.edgesExamined;
    try {
      const answer = row.read!.read(store, this.#calls[position].request.value!);
      this.#results.add(row, pipeline.checkAnswer(row.method, answer, this.#call));
    } catch (error) {
      this.#results.addFailure(row, pipeline.explain(row.method, error));
    }
    this.#edgesExamined += store.edgesExamined - examinedBefore;
    this.#exhaustion = this.#findExhaustion();
  }

  #findExhaustion(): LanternError | undefined {
    const { settings, load } = this.#context;
    const over = (what: string, limit: keyof typeof settings): LanternError => {
      const problem = `the calls before this one in the batch ${what}`;
      return new LanternError(
        "RESOURCE_EXHAUSTED",
        `${problem} (${limit} is ${String(settings[limit])})`,
      );
    };
    const { sizeBytes } = this.#results;
    if (sizeBytes >= settings.maxAnswerBytes) return over("filled its answer", "maxAnswerBytes");
    if (this.#edgesExamined >= settings.maxBatchExaminedEdges) {
      return over("examined too many edges", "maxBatchExaminedEdges");
    }
    return load.hasRoomFor(sizeBytes) ? undefined : load.noRoom();
  }
}
