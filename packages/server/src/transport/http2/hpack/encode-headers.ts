// Encodes with the static table and plain literals only, so a block means the same on every
// connection, and headers that never change are encoded once.
import type { OutgoingHttpHeaders } from "node:http";
import { field } from "./field.js";
import { STATIC_TABLE } from "./static-table.js";

const STATUS_200 = "\x88";
const NAME_INDEXES = new Map(STATIC_TABLE.map(({ name }, position) => [name, position + 1]));

// For headers that are frozen.
const successes = new WeakMap<OutgoingHttpHeaders, Buffer>();
const trailers = new WeakMap<OutgoingHttpHeaders, Buffer>();

export function encodeHead(status: number, headers: OutgoingHttpHeaders): Buffer {
  if (status !== 200) return encode(literal(":status", String(status)), headers, undefined);
  return successes.get(headers) ?? encode(STATUS_200, headers, successes);
}

export function encodeTrailers(headers: OutgoingHttpHeaders): Buffer {
  return trailers.get(headers) ?? encode("", headers, trailers);
}

/** The block is built as a string with a character for each byte. */
function encode(
  block: string,
  headers: OutgoingHttpHeaders,
  known: typeof trailers | undefined,
): Buffer {
  for (const [name, value] of Object.entries(headers)) {
    if (Array.isArray(value)) block += value.map((one) => literal(name, one)).join("");
    else if (value !== undefined) block += literal(name, String(value));
  }
  const bytes = Buffer.from(block, "latin1");
  if (Object.isFrozen(headers)) known?.set(headers, bytes);
  return bytes;
}

function literal(givenName: string, givenValue: string): string {
  const { name, value, isValid } = field(givenName.toLowerCase(), givenValue);
  // Latin-1 would keep only the low byte of such a character, which may be a line break.
  if (!isValid || /[\u0100-\uffff]/.test(value)) throw new Error(`the header ${name} is not valid`);
  const index = NAME_INDEXES.get(name);
  return (index === undefined ? `\0${text(name)}` : integer(index, 4)) + text(value);
}

function text(value: string): string {
  return integer(value.length, 7) + value;
}

function integer(value: number, prefixBits: number): string {
  const mask = (1 << prefixBits) - 1;
  if (value < mask) return String.fromCharCode(value);
  const bytes = [mask];
  for (value -= mask; value >= 0x80; value >>= 7) bytes.push((value & 0x7f) | 0x80);
  return String.fromCharCode(...bytes, value);
}
