import { LanternError } from "@lantern/core/internal/api";
import type { Call } from "../pipeline/call.js";
import type { Settings } from "../settings/table.js";
import { FRAME_HEADER_BYTES } from "./frame.js";

/** Anyone may call an open endpoint, and none of them takes more than a name. */
const MAX_OPEN_REQUEST_BYTES = 4096;

/** Gathers a request, and refuses it as soon as it is known to be too large. */
export class RequestBody {
  size: number = 0;
  #buffer: Buffer | undefined = undefined;
  readonly #isFramed: boolean;
  readonly #maxBytes: number;

  constructor(isFramed: boolean, call: Call, settings: Settings) {
    this.#isFramed = isFramed;
    this.#maxBytes = maxRequestBytesOf(call, settings);
    const declared = isFramed ? undefined : call.headers["content-length"];
    if (declared !== undefined && Number(declared) > this.#maxBytes) {
      throw requestTooLarge(this.#maxBytes);
    }
  }

  add(chunk: Buffer): void {
    const size = this.size + chunk.length;
    const overhead = this.#isFramed ? FRAME_HEADER_BYTES : 0;
    if (size - overhead > this.#maxBytes) throw requestTooLarge(this.#maxBytes);
    const buffer = this.#buffer === undefined ? chunk : this.#append(this.#buffer, chunk);
    if (this.size < overhead && size >= overhead && buffer.readUInt32BE(1) > this.#maxBytes) {
      throw requestTooLarge(this.#maxBytes);
    }
    this.#buffer = buffer;
    this.size = size;
  }

  /** Of a frame: what its header still lacks, and once that is whole, what its message lacks. */
  get missingBytes(): number {
    const declared = this.size < FRAME_HEADER_BYTES ? 0 : this.#buffer!.readUInt32BE(1);
    return FRAME_HEADER_BYTES + declared - this.size;
  }

  whole(): Buffer {
    const buffer = this.#buffer ?? Buffer.alloc(0);
    return buffer.length === this.size ? buffer : buffer.subarray(0, this.size);
  }

  /** Copies, since a list of one-byte chunks would take hundreds of times what it counts as. */
  #append(buffer: Buffer, chunk: Buffer): Buffer {
    const size = this.size + chunk.length;
    const roomy = size <= buffer.length ? buffer : Buffer.allocUnsafe(2 * size);
    if (roomy !== buffer) buffer.copy(roomy, 0, 0, this.size);
    roomy.set(chunk, this.size);
    return roomy;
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
