// The `Watch` that callers hold, alike for the embedded store and the client.
import { onAbort } from "../collections/on-abort.js";
import type { EdgeRecord, VertexRecord } from "../store/requests.js";
import { mustBe } from "./arguments.js";
import { toEdge, toVertex } from "./results.js";
import { cursorOf, type FeedPosition } from "./watch-request.js";
import type { Change, ChangeKind, VertexChange, Watch } from "./watch-types.js";

/** It has a vertex or an edge. Watchers share one record, so it is never changed. */
export interface ChangeRecord {
  sequence: number;
  kind: ChangeKind;
  timeMs: number;
  vertex: VertexRecord | undefined;
  edge: EdgeRecord | undefined;
  added: number | undefined;
  place?: FeedPosition["place"];
}

/** Every matching change up to the position is in this batch or an earlier one. */
export interface ChangeBatch extends FeedPosition {
  changes: ChangeRecord[];
}

export interface ChangeSource {
  /** The first batch has no changes, and says where the watch begins. `undefined` is the end. */
  next(): Promise<ChangeBatch | undefined>;
  /** Also ends a `next` that is waiting. It may be called again. */
  close(): void;
}

// Where a browser lacks the symbol, compilers that support `using` look for this one.
export const DISPOSE: typeof Symbol.dispose = Symbol.dispose ?? Symbol.for("Symbol.dispose");

export class ChangeStream implements Watch {
  readonly ready: Promise<void>;
  readonly #source: ChangeSource;
  /** A generator puts overlapping reads in order. It cannot be left while it waits: `close` can. */
  readonly #changes = this.#read();
  readonly #stopListening: (() => void) | undefined;
  #cursor: string | undefined;
  #isClosed = false;
  declare [Symbol.dispose]: () => void;

  constructor(open: () => ChangeSource, signal: AbortSignal | undefined) {
    if (signal !== undefined && typeof signal?.addEventListener !== "function") {
      throw mustBe("signal", "an AbortSignal", signal);
    }
    this.#source = open();
    this[DISPOSE] = () => this.close();
    if (signal?.aborted) this.close();
    else if (signal) this.#stopListening = onAbort(signal, () => this.close());
    this.ready = this.#source.next().then((start) => {
      if (start) this.#cursor = cursorOf(start);
    });
    // Whoever does not await `ready` hears of the failure from the first read.
    this.ready.catch(() => this.#release());
  }

  get cursor(): string | undefined {
    return this.#cursor;
  }

  next(): Promise<IteratorResult<Change, undefined>> {
    return this.#changes.next();
  }

  return(): Promise<IteratorResult<Change, undefined>> {
    this.close();
    return Promise.resolve({ done: true, value: undefined });
  }

  close(): void {
    this.#isClosed = true;
    this.#release();
  }

  [Symbol.asyncIterator](): this {
    return this;
  }

  #release(): void {
    this.#stopListening?.();
    this.#source.close();
  }

  async *#read(): AsyncGenerator<Change, undefined> {
    try {
      await this.ready;
      for (let batch; !this.#isClosed && (batch = await this.#source.next());) {
        for (const record of batch.changes) {
          if (this.#isClosed) return;
          this.#cursor = cursorOf({
            feed: batch.feed,
            sequence: record.sequence,
            place: record.place,
          });
          yield toChange(record, this.#cursor);
        }
        this.#cursor = cursorOf(batch);
      }
    } catch (error) {
      if (!this.#isClosed) throw error;
    } finally {
      this.#release();
    }
  }
}

function toChange(record: ChangeRecord, cursor: string): Change {
  const { kind, sequence, vertex, edge, added } = record;
  const time = new Date(record.timeMs);
  if (vertex) {
    return { kind: kind as VertexChange["kind"], sequence, cursor, time, vertex: toVertex(vertex) };
  }
  if (added === undefined) return { kind, sequence, cursor, time, edge: toEdge(edge!) };
  return { kind, sequence, cursor, time, edge: toEdge(edge!), added };
}
