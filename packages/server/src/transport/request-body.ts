import { LanternError } from "@lantern/core/internal/api";
import type { Call } from "../pipeline/call.js";
import type { Settings } from "../settings/table.js";
import { PREFIX_BYTES } from "./frame.js";
import { GrowingBuffer } from "./growing-buffer.js";

/** Anyone may call an open endpoint, and none of them takes more than a name. */
const MAX_OPEN_REQUEST_BYTES = 4096;

/** Gathers a request, and refuses it as soon as it is known to be too large. */
export class RequestBody {
  readonly #bytes: GrowingBuffer;
  readonly #isFramed: boolean;
  readonly #maxBytes: number;

  /** If it `isLent`, its reader keeps none of it, and calls `release`. */
  constructor(isFramed: boolean, call: Call, settings: Settings, isLent: boolean = false) {
    this.#bytes = new GrowingBuffer(isLent);
    this.#isFramed = isFramed;
    this.#maxBytes = maxRequestBytesOf(call, settings);
    const declared = isFramed ? undefined : call.headers["content-length"];
    if (declared !== undefined && Number(declared) > this.#maxBytes) {
      throw requestTooLarge(this.#maxBytes);
    }
  }

  /** Copies the chunk, unless `mayBorrow` and it is the whole body. */
  add(chunk: Buffer, mayBorrow: boolean = false): void {
    const bytes = this.#bytes;
    const before = bytes.size;
    const overhead = this.#isFramed ? PREFIX_BYTES : 0;
    if (before + chunk.length - overhead > this.#maxBytes) throw requestTooLarge(this.#maxBytes);
    if (mayBorrow && before === 0) bytes.borrow(chunk);
    else bytes.append(chunk);
    if (before < overhead && bytes.size >= overhead && bytes.uint32At(1) > this.#maxBytes) {
      throw requestTooLarge(this.#maxBytes);
    }
  }

  get size(): number {
    return this.#bytes.size;
  }

  /** Of a frame: what its header still lacks, and once that is whole, what its message lacks. */
  get missingBytes(): number {
    const declared = this.size < PREFIX_BYTES ? 0 : this.#bytes.uint32At(1);
    return PREFIX_BYTES + declared - this.size;
  }

  whole(): Buffer {
    return this.#bytes.whole();
  }

  release(): void {
    this.#bytes.release();
  }
}

export function maxRequestBytesOf(call: Call, { maxRequestBytes }: Settings): number {
  const isOpen = call.endpoint.access === "open";
  return isOpen ? Math.min(maxRequestBytes, MAX_OPEN_REQUEST_BYTES) : maxRequestBytes;
}

export function requestTooLarge(maxBytes: number): LanternError {
  const problem = `the request is too large (maxRequestBytes is ${maxBytes})`;
  return new LanternError("RESOURCE_EXHAUSTED", problem);
}
