const EMPTY = Buffer.alloc(0);

/**
 * Gathers bytes by copying them. A list of chunks would keep each one's whole read buffer alive,
 * and for one-byte chunks would take hundreds of times what it counts as.
 */
export class GrowingBuffer {
  size: number = 0;
  #buffer: Buffer = EMPTY;

  append(chunk: Uint8Array): void {
    const size = this.size + chunk.length;
    if (size > this.#buffer.length) {
      const roomier = Buffer.allocUnsafe(this.size === 0 ? size : 2 * size);
      if (this.size > 0) this.#buffer.copy(roomier, 0, 0, this.size);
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
}
