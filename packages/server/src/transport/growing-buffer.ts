const EMPTY = Buffer.alloc(0);
/** Up to here, Node cuts a buffer from a pool. A larger one is fresh memory, and slow to fill. */
const POOLED_BYTES = Buffer.poolSize / 2;
/** Room for the client's largest batch of small calls. */
const SHARED_BYTES = 2 ** 21;

/** There is one in the process, with one user at a time, so it needs no accounting. */
let shared: Buffer | undefined;
let isSharedTaken = false;

/**
 * Gathers bytes by copying them. A list of chunks would keep each one's whole read buffer alive,
 * and for one-byte chunks would take hundreds of times what it counts as.
 */
export class GrowingBuffer {
  size: number = 0;
  #buffer: Buffer = EMPTY;
  readonly #mayShare: boolean;

  /** An owner who `mayShare` must call `release`, and keep none of the bytes after that. */
  constructor(mayShare: boolean = false) {
    this.#mayShare = mayShare;
  }

  append(chunk: Uint8Array): void {
    const size = this.size + chunk.length;
    if (size > this.#buffer.length) {
      const roomier =
        this.#takeShared(size) ?? Buffer.allocUnsafe(this.size === 0 ? size : 2 * size);
      if (this.size > 0) this.#buffer.copy(roomier, 0, 0, this.size);
      this.release();
      this.#buffer = roomier;
    }
    this.#buffer.set(chunk, this.size);
    this.size = size;
  }

  /** Starts with `chunk` itself, for an owner who is done before the chunk's memory is. */
  borrow(chunk: Buffer): void {
    this.#buffer = chunk;
    this.size = chunk.length;
  }

  uint32At(offset: number): number {
    return this.#buffer.readUInt32BE(offset);
  }

  whole(): Buffer {
    const buffer = this.#buffer;
    return buffer.length === this.size ? buffer : buffer.subarray(0, this.size);
  }

  release(): void {
    if (this.#buffer === shared) isSharedTaken = false;
    this.#buffer = EMPTY;
  }

  #takeShared(size: number): Buffer | undefined {
    if (!this.#mayShare || isSharedTaken || size <= POOLED_BYTES || size > SHARED_BYTES) return;
    isSharedTaken = true;
    return (shared ??= Buffer.allocUnsafeSlow(SHARED_BYTES));
  }
}
