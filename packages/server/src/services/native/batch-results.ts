import type { LanternError } from "@lantern/core/internal/api";
import {
  BatchResponseCodec,
  type Codec,
  encodeBatchResponse,
  encodeFailure,
  ResultCodec,
  toGrpcStatus,
  Writer,
} from "@lantern/core/internal/wire";
import { OK } from "../../pipeline/meter.js";
import type { Answer, UnaryMethod } from "../../pipeline/method.js";

export interface ResultKind {
  /** What the call is counted as. */
  readonly method: UnaryMethod;
  /** Of its case in `Result`. */
  readonly tag: number;
  readonly response: Codec<object>;
}

const RESULTS_TAG = BatchResponseCodec.tags.results;

/** Batches overlap only when they wait, so one writer serves nearly all of them. */
let spareWriter: Writer | undefined;

/** A `BatchResponse`, encoded as its results come. */
export class BatchResults {
  isReplay: boolean = false;
  appliedAtOnce: boolean = false;
  canBeFollowed: boolean = false;
  followed: boolean = false;
  readonly #writer = spareWriter ?? new Writer();

  constructor() {
    spareWriter = undefined;
    this.#writer.reset();
  }

  get sizeBytes(): number {
    return this.#writer.length;
  }

  add({ method, tag, response }: ResultKind, answer: Answer<object>): void {
    const writer = this.#writer;
    writer.uint32(RESULTS_TAG);
    const result = writer.begin();
    writer.uint32(tag);
    if (answer instanceof Uint8Array) {
      writer.bytes(answer);
    } else {
      const start = writer.begin();
      response.encode(writer, answer);
      writer.end(start);
    }
    writer.end(result);
    method.meter.calls[OK]++;
  }

  /** A call that is of no known kind is not counted. */
  addFailure(kind: ResultKind | undefined, { code, message }: LanternError, skipped = false): void {
    const writer = this.#writer;
    const status = toGrpcStatus(code);
    writer.uint32(RESULTS_TAG);
    const result = writer.begin();
    writer.uint32(ResultCodec.tags.failure);
    const start = writer.begin();
    encodeFailure(writer, { code: status, message, skipped });
    writer.end(start);
    writer.end(result);
    if (kind) kind.method.meter.calls[status]++;
  }

  /** Ends it, giving bytes that last until the next batch begins. */
  lend(timeMs: number): Uint8Array {
    const { isReplay: replayed, appliedAtOnce, canBeFollowed, followed } = this;
    const rest = { results: [], timeMs, replayed, appliedAtOnce, canBeFollowed, followed };
    encodeBatchResponse(this.#writer, rest);
    spareWriter = this.#writer;
    return this.#writer.written();
  }

  /** Ends it, giving bytes that are the caller's own. */
  take(timeMs: number): Uint8Array {
    return Buffer.from(this.lend(timeMs));
  }
}
