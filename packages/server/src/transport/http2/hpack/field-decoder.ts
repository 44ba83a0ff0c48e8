// Decodes one connection's header blocks (RFC 7541).
//
// Invariants:
// - Every block must be decoded, in order, even one for a refused stream: each may change the table.
// - The work is linear in the block, and what is kept is at most MAX_HEADER_BYTES, however often a
//   block refers to a large entry.
import { ConnectionError, MAX_HEADER_BYTES } from "../protocol.js";
import { type Field, field } from "./field.js";
import { decodeHuffman } from "./huffman.js";
import { STATIC_TABLE } from "./static-table.js";

const MAX_TABLE_BYTES = 4096;
/** Four bytes after the prefix hold more than any valid index or length. */
const MAX_INTEGER_SHIFT = 21;
const NO_BYTES = Buffer.alloc(0);

export class FieldDecoder {
  /** While this stays the same, the same bytes mean the same fields. */
  tableVersion: number = 0;
  /** Oldest first. */
  readonly #table: Field[] = [];
  #tableBytes = 0;
  #capacityBytes = MAX_TABLE_BYTES;
  #block: Buffer = NO_BYTES;
  #at = 0;
  #end = 0;

  /** `undefined` if the fields are over the limit. */
  decode(bytes: Buffer, start: number, end: number): Field[] | undefined {
    this.#block = bytes;
    this.#at = start;
    this.#end = end;
    while (this.#at < end && bytes[this.#at] >> 5 === 1) this.#resize(this.#integer(5));
    const fields: Field[] = [];
    let sizeBytes = 0;
    while (this.#at < end) {
      const next = this.#field();
      sizeBytes += next.sizeBytes;
      if (sizeBytes <= MAX_HEADER_BYTES) fields.push(next);
    }
    this.#block = NO_BYTES;
    return sizeBytes <= MAX_HEADER_BYTES ? fields : undefined;
  }

  #field(): Field {
    const first = this.#block[this.#at];
    if (first & 0x80) return this.#entry(this.#integer(7));
    if (first >> 5 === 1) throw broken("the table is resized in the middle of a block");
    const isRemembered = (first & 0x40) !== 0;
    const nameIndex = this.#integer(isRemembered ? 6 : 4);
    const named = nameIndex === 0 ? undefined : this.#entry(nameIndex);
    const literal = field(named?.name ?? this.#string(), this.#string(), named?.hasValidName);
    if (isRemembered) this.#remember(literal);
    return literal;
  }

  #entry(index: number): Field {
    const age = index - STATIC_TABLE.length;
    if (index === 0 || age > this.#table.length) throw broken(`there is no entry ${index}`);
    return age > 0 ? this.#table[this.#table.length - age] : STATIC_TABLE[index - 1];
  }

  #remember(literal: Field): void {
    this.#table.push(literal);
    this.#tableBytes += literal.sizeBytes;
    this.#resize(this.#capacityBytes);
  }

  #resize(capacityBytes: number): void {
    if (capacityBytes > MAX_TABLE_BYTES) throw broken("the table is made too large");
    this.#capacityBytes = capacityBytes;
    while (this.#tableBytes > capacityBytes) this.#tableBytes -= this.#table.shift()!.sizeBytes;
    this.tableVersion++;
  }

  #string(): string {
    const isHuffman = (this.#block[this.#at] & 0x80) !== 0;
    const size = this.#integer(7);
    const start = this.#at;
    if (size > this.#end - start) throw broken("it is cut short");
    const end = (this.#at += size);
    return isHuffman
      ? decodeHuffman(this.#block, start, end)
      : this.#block.toString("latin1", start, end);
  }

  #integer(prefixBits: number): number {
    const mask = (1 << prefixBits) - 1;
    let value = this.#byte() & mask;
    if (value < mask) return value;
    for (let shift = 0; shift <= MAX_INTEGER_SHIFT; shift += 7) {
      const byte = this.#byte();
      value += (byte & 0x7f) << shift;
      if (byte < 0x80) return value;
    }
    throw broken("a number is too large");
  }

  #byte(): number {
    if (this.#at >= this.#end) throw broken("it is cut short");
    return this.#block[this.#at++];
  }
}

function broken(problem: string): ConnectionError {
  return new ConnectionError("COMPRESSION_ERROR", `a header block is not valid: ${problem}`);
}
