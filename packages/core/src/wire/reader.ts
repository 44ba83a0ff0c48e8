// Reads the protobuf wire format from bytes that may be hostile.
//
// Invariants: `position <= end <= buffer.length`, where `end` is the end of the innermost message,
// and no read goes past it. Nothing that is returned shares memory with `buffer`. Two bytes on the
// wire can ask for a whole object, so decoders `charge` what they allocate against a budget.
import { LanternError } from "../lantern-error.js";
import { readText } from "../read-text.js";
import { PackedKeys } from "../store/packed-keys.js";
import { readShortTexts } from "./short-texts.js";

/** Room for a batch of 100,000 of the largest calls. The contents of strings are not counted. */
const DEFAULT_DECODE_BUDGET_BYTES = 96 * 2 ** 20;
const MAX_DEPTH = 100;
const MAX_VARINT_BYTES = 10;
/** A slot in an array, with the spare room that growing leaves. */
const LIST_ITEM_BYTES = 12;
const TEXT_ITEM_BYTES = 24;
/** The most items of a list that are passed over before they are charged for. */
const MAX_SERIES = 2 ** 16;
/** Fewer keys are quicker as strings. The most is above the two for each edge of the largest call. */
const MIN_PACKED = 64;
const MAX_PACKED = 2 ** 18;

const VARINT = 0;
const FIXED_64 = 1;
const DELIMITED = 2;
const START_GROUP = 3;
const FIXED_32 = 5;

// Copying eight bytes costs less than making a DataView for each small request.
const scratch = new Uint8Array(8);
const scratchView = new DataView(scratch.buffer);

export class Reader {
  readonly buffer: Uint8Array;
  position: number = 0;
  end: number;
  #depth = 0;
  #budgetBytes: number;
  /** The upper half of the varint that `#varint` last read. */
  #high = 0;

  constructor(buffer: Uint8Array, budgetBytes: number = DEFAULT_DECODE_BUDGET_BYTES) {
    this.buffer = buffer;
    this.end = buffer.length;
    this.#budgetBytes = budgetBytes;
  }

  charge(byteCount: number): void {
    if ((this.#budgetBytes -= byteCount) < 0) {
      throw new LanternError(
        "INVALID_ARGUMENT",
        "the message has too many items to decode (see maxBatchItems): send fewer at a time",
      );
    }
  }

  /** Narrows reading to a nested message or a packed list. Give the result to `leave`. */
  enter(): number {
    const size = this.#size();
    if (++this.#depth > MAX_DEPTH) throw malformed(`it is nested over ${MAX_DEPTH} deep`);
    const outerEnd = this.end;
    this.end = this.position + size;
    return outerEnd;
  }

  /** Passes over whatever is left of the nested message. */
  leave(outerEnd: number): void {
    this.#depth--;
    this.position = this.end;
    this.end = outerEnd;
  }

  /** A tag, or a length: a varint that must fit in 32 bits. */
  tag(): number {
    const { position } = this;
    if (position < this.end && this.buffer[position] < 0x80) return this.buffer[this.position++];
    const value = this.#varint();
    if (this.#high !== 0) throw malformed("a tag or a length is too large");
    return value;
  }

  uint32(): number {
    const { position } = this;
    if (position < this.end && this.buffer[position] < 0x80) return this.buffer[this.position++];
    return this.#varint();
  }

  int32(): number {
    return this.uint32() | 0;
  }

  uint64(): bigint {
    const low = this.#varint();
    return (BigInt(this.#high >>> 0) << 32n) | BigInt(low);
  }

  int64(): bigint {
    return BigInt.asIntN(64, this.uint64());
  }

  bool(): boolean {
    return this.#varint() !== 0 || this.#high !== 0;
  }

  double(): number {
    const start = this.#advance(8);
    for (let i = 0; i < 8; i++) scratch[i] = this.buffer[start + i];
    return scratchView.getFloat64(0, true);
  }

  float(): number {
    const start = this.#advance(4);
    for (let i = 0; i < 4; i++) scratch[i] = this.buffer[start + i];
    return scratchView.getFloat32(0, true);
  }

  string(): string {
    const size = this.#size();
    const text = readText(this.buffer, this.position, size);
    if (text === undefined) throw notText();
    this.position += size;
    return text;
  }

  /** An item of a repeated field, after its tag, and perhaps some of the items that follow it. */
  strings(tag: number, list: string[]): void {
    const start = this.position;
    const count = this.#passShortTexts(tag, MAX_SERIES);
    this.charge(Math.max(1, count) * TEXT_ITEM_BYTES);
    if (count === 0) list.push(this.string());
    else if (!readShortTexts(this.buffer, start, this.position, count, list)) throw notText();
  }

  /** Like `strings`, for a long series of short ASCII items. For anything else it reads nothing. */
  packedKeys(tag: number): PackedKeys | undefined {
    const start = this.position;
    const count = this.#passShortTexts(tag, MAX_PACKED);
    const packed =
      count < MIN_PACKED
        ? undefined
        : PackedKeys.from(this.buffer.subarray(start, this.position), count);
    if (packed === undefined) this.position = start;
    else this.charge(count * TEXT_ITEM_BYTES);
    return packed;
  }

  bytes(): Uint8Array<ArrayBuffer> {
    const start = this.#advance(this.#size());
    // Not `slice`, which on a Node Buffer shares memory.
    return new Uint8Array(this.buffer.subarray(start, this.position));
  }

  packedUint32(list: number[]): void {
    const outerEnd = this.enter();
    const count = countVarints(this.buffer, this.position, this.end);
    this.charge(count * LIST_ITEM_BYTES);
    const start = list.length;
    // Growing a long list item by item takes longer than decoding it.
    list.length = start + count;
    if (readUint32s(this.buffer, this.position, list, start) < this.end) throw cutShort();
    this.leave(outerEnd);
  }

  packedDouble(list: number[]): void {
    const size = this.#size();
    if (size % 8 !== 0) throw malformed("a list of doubles is cut short");
    this.charge((size / 8) * LIST_ITEM_BYTES);
    const { buffer, byteOffset } = this.buffer;
    const view = new DataView(buffer, byteOffset + this.#advance(size), size);
    // Makes it a list of doubles from the start, so that what reads it is compiled only once.
    const start = list.push(NaN) - 1;
    list.length = start + size / 8;
    readDoubles(view, list, start);
  }

  /** Passes over a field that the decoder does not know. */
  skip(tag: number): void {
    if (tag < 8) throw malformed("a field has the number 0");
    const wireType = tag & 7;
    if (wireType === VARINT) this.#varint();
    else if (wireType === FIXED_64) this.#advance(8);
    else if (wireType === DELIMITED) this.#advance(this.#size());
    else if (wireType === FIXED_32) this.#advance(4);
    else if (wireType === START_GROUP) this.#skipGroup(tag + 1);
    else throw malformed(`field ${tag >>> 3} has the wire type ${wireType}`);
  }

  /** Moves past the items whose length, and the tag between them, take a byte each. Counts them. */
  #passShortTexts(tag: number, maxCount: number): number {
    const { buffer, end } = this;
    let count = 0;
    for (let at = this.position; at < end && buffer[at] < 0x80 && count < maxCount; at++) {
      at += 1 + buffer[at];
      if (at > end) break;
      count++;
      this.position = at;
      if (at === end || buffer[at] !== tag || tag >= 0x80) break;
    }
    return count;
  }

  #skipGroup(endTag: number): void {
    if (++this.#depth > MAX_DEPTH) throw malformed(`it is nested over ${MAX_DEPTH} deep`);
    for (let tag = this.tag(); tag !== endTag; tag = this.tag()) this.skip(tag);
    this.#depth--;
  }

  #size(): number {
    const size = this.tag();
    if (size > this.end - this.position) throw cutShort();
    return size;
  }

  /** Returns the position before the move. */
  #advance(byteCount: number): number {
    const start = this.position;
    if (byteCount > this.end - start) throw cutShort();
    this.position = start + byteCount;
    return start;
  }

  /** Returns the lower 32 bits, and leaves the rest in `#high`. */
  #varint(): number {
    const { buffer, end } = this;
    let low = 0;
    let high = 0;
    for (let shift = 0, position = this.position; shift < 7 * MAX_VARINT_BYTES; shift += 7) {
      if (position >= end) throw cutShort();
      const byte = buffer[position++];
      const bits = byte & 0x7f;
      if (shift < 32) low |= bits << shift;
      if (shift >= 28) high |= shift === 28 ? bits >> 4 : bits << (shift - 32);
      if (byte < 0x80) {
        this.position = position;
        this.#high = high;
        return low >>> 0;
      }
    }
    throw tooLong();
  }
}

// These loops have functions of their own with nothing after them. V8 compiles a long loop as it
// runs, and would throw that code away on reaching a statement that it had never seen run.

/** The bytes must hold as many whole varints as the list has room for. Returns where they end. */
function readUint32s(buffer: Uint8Array, position: number, list: number[], start: number): number {
  for (let at = start; at < list.length; at++) {
    const first = position;
    let byte = buffer[position++];
    let value = byte & 0x7f;
    for (let shift = 7; byte >= 0x80; shift += 7) {
      byte = buffer[position++];
      if (shift < 32) value |= (byte & 0x7f) << shift;
    }
    if (position - first > MAX_VARINT_BYTES) throw tooLong();
    list[at] = value >>> 0;
  }
  return position;
}

function readDoubles(view: DataView, list: number[], start: number): void {
  for (let at = start; at < list.length; at++) list[at] = view.getFloat64(8 * (at - start), true);
}

function countVarints(buffer: Uint8Array, start: number, end: number): number {
  let count = 0;
  for (let position = start; position < end; position++) count += 1 - (buffer[position] >>> 7);
  return count;
}

function notText(): LanternError {
  return malformed("a string is not valid UTF-8");
}

function tooLong(): LanternError {
  return malformed("a number is over ten bytes long");
}

function cutShort(): LanternError {
  return malformed("it is cut short");
}

function malformed(problem: string): LanternError {
  return new LanternError("INVALID_ARGUMENT", `the message is not valid protobuf: ${problem}`);
}
