// Writes the protobuf wire format into one buffer that grows and is used again.
//
// Invariants: `buffer[0..length)` is what has been written, and `view` covers `buffer`. Growing
// replaces both, so read them again after any call. A nested message gets one byte for its length;
// if it turns out to need more, `end` moves it up, which is cheaper than measuring it first.

const INITIAL_BYTES = 4096;
/** A buffer that one large message has grown past this is let go at the next reset. */
const MAX_KEPT_BYTES = 4 * 2 ** 20;
/** Up to here, a loop over the characters beats the call into `TextEncoder`. */
const MAX_SHORT_STRING_LENGTH = 48;

const utf8 = new TextEncoder();

export class Writer {
  buffer: Uint8Array<ArrayBuffer>;
  view: DataView;
  /** Lower it to take back what was written since. */
  length: number = 0;

  constructor(initialBytes: number = INITIAL_BYTES) {
    this.buffer = new Uint8Array(initialBytes);
    this.view = new DataView(this.buffer.buffer);
  }

  reset(): void {
    this.length = 0;
    if (this.buffer.length > MAX_KEPT_BYTES) this.#replace(INITIAL_BYTES);
  }

  /** A copy of what was written, from `start` on. */
  copy(start: number = 0): Uint8Array<ArrayBuffer> {
    return this.buffer.slice(start, this.length);
  }

  /** What was written, without a copy. It is valid until the next write. */
  written(): Uint8Array<ArrayBuffer> {
    return this.buffer.subarray(0, this.length);
  }

  /** Makes room for `byteCount` more bytes, for callers that fill `buffer` themselves. */
  reserve(byteCount: number): void {
    const needed = this.length + byteCount;
    if (needed > this.buffer.length) this.#replace(Math.max(needed, 2 * this.buffer.length));
  }

  /** Opens a nested message or a packed list, after its tag. Give the result to `end`. */
  begin(): number {
    this.reserve(1);
    return ++this.length;
  }

  end(start: number): void {
    const size = this.length - start;
    if (size < 0x80) this.buffer[start - 1] = size;
    else this.#endLong(start, size);
  }

  /** Also writes tags, and enums that are not negative. */
  uint32(value: number): void {
    this.reserve(5);
    if (value < 0x80) this.buffer[this.length++] = value;
    else this.length = putVarint(this.buffer, this.length, value);
  }

  int32(value: number): void {
    if (value >= 0) this.uint32(value);
    else this.int64(BigInt(value));
  }

  uint64(value: bigint): void {
    this.reserve(10);
    let low = Number(BigInt.asUintN(32, value));
    let high = Number(BigInt.asUintN(32, value >> 32n));
    while (high !== 0) {
      this.buffer[this.length++] = low | 0x80;
      low = ((low >>> 7) | (high << 25)) >>> 0;
      high >>>= 7;
    }
    this.length = putVarint(this.buffer, this.length, low);
  }

  int64(value: bigint): void {
    this.uint64(value);
  }

  bool(value: boolean): void {
    this.uint32(value ? 1 : 0);
  }

  double(value: number): void {
    this.reserve(8);
    this.view.setFloat64(this.length, value, true);
    this.length += 8;
  }

  float(value: number): void {
    this.reserve(4);
    this.view.setFloat32(this.length, value, true);
    this.length += 4;
  }

  string(value: string): void {
    const count = value.length;
    if (count > MAX_SHORT_STRING_LENGTH) return this.#anyString(value);
    this.reserve(count + 1);
    const { buffer } = this;
    let position = this.length;
    buffer[position++] = count;
    for (let i = 0; i < count; i++) {
      const code = value.charCodeAt(i);
      if (code >= 0x80) return this.#anyString(value);
      buffer[position++] = code;
    }
    this.length = position;
  }

  bytes(value: Uint8Array): void {
    this.uint32(value.length);
    this.raw(value);
  }

  /** Appends bytes that are already encoded. */
  raw(bytes: Uint8Array): void {
    this.reserve(bytes.length);
    this.buffer.set(bytes, this.length);
    this.length += bytes.length;
  }

  /** The first `count` values as a packed list, after its tag. */
  packedUint32(values: ArrayLike<number>, count: number = values.length): void {
    const start = this.begin();
    this.reserve(5 * count);
    const { buffer } = this;
    let position = start;
    for (let i = 0; i < count; i++) position = putVarint(buffer, position, values[i]);
    this.length = position;
    this.end(start);
  }

  /** The first `count` values as a packed list, after its tag. */
  packedDouble(values: ArrayLike<number>, count: number = values.length): void {
    this.uint32(8 * count);
    this.reserve(8 * count);
    const { view, length } = this;
    for (let i = 0; i < count; i++) view.setFloat64(length + 8 * i, values[i], true);
    this.length += 8 * count;
  }

  #anyString(value: string): void {
    const start = this.begin();
    this.reserve(3 * value.length);
    this.length += utf8.encodeInto(value, this.buffer.subarray(start)).written;
    this.end(start);
  }

  #endLong(start: number, size: number): void {
    const extraBytes = Math.floor((31 - Math.clz32(size)) / 7);
    this.reserve(extraBytes);
    this.buffer.copyWithin(start + extraBytes, start, this.length);
    putVarint(this.buffer, start - 1, size);
    this.length += extraBytes;
  }

  #replace(capacity: number): void {
    const buffer = new Uint8Array(capacity);
    buffer.set(this.written());
    this.buffer = buffer;
    this.view = new DataView(buffer.buffer);
  }
}

/** Returns the position after the value. */
export function putVarint(buffer: Uint8Array, position: number, value: number): number {
  while (value >= 0x80) {
    buffer[position++] = value | 0x80;
    value >>>= 7;
  }
  buffer[position] = value;
  return position + 1;
}
