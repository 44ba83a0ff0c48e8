// google.protobuf.Struct, read into and written from plain JSON, as protobuf-es presents it.
import type { JsonObject, JsonValue } from "@bufbuild/protobuf";
import type { Reader } from "./reader.js";
import type { Writer } from "./writer.js";

/** The tag of a Struct's entries, an entry's key and a list's items. */
const FIRST = 10;
const ENTRY_VALUE = 18;
const NULL = 8;
const NUMBER = 17;
const STRING = 26;
const BOOL = 32;
const STRUCT = 42;
const LIST = 50;
/** What V8 spends on a value and its slot, roughly, for the reader's budget. */
const VALUE_BYTES = 48;

export function encodeStruct(writer: Writer, struct: JsonObject): void {
  for (const key of Object.keys(struct)) {
    if (struct[key] === undefined) continue;
    writer.uint32(FIRST);
    const start = writer.begin();
    writer.uint32(FIRST);
    writer.string(key);
    encodeValue(writer, ENTRY_VALUE, struct[key]);
    writer.end(start);
  }
}

function encodeValue(writer: Writer, tag: number, value: JsonValue): void {
  writer.uint32(tag);
  const start = writer.begin();
  if (typeof value === "string") {
    writer.uint32(STRING);
    writer.string(value);
  } else if (typeof value === "number") {
    writer.uint32(NUMBER);
    writer.double(value);
  } else if (typeof value === "boolean") {
    writer.uint32(BOOL);
    writer.bool(value);
  } else if (value === null || value === undefined) {
    writer.uint32(NULL);
    writer.uint32(0);
  } else {
    writer.uint32(Array.isArray(value) ? LIST : STRUCT);
    const inner = writer.begin();
    if (Array.isArray(value)) for (const item of value) encodeValue(writer, FIRST, item);
    else encodeStruct(writer, value);
    writer.end(inner);
  }
  writer.end(start);
}

export function decodeStruct(reader: Reader, struct: JsonObject = {}): JsonObject {
  while (reader.position < reader.end) {
    const tag = reader.tag();
    if (tag === FIRST) decodeEntry(reader, struct);
    else reader.skip(tag);
  }
  return struct;
}

function decodeEntry(reader: Reader, struct: JsonObject): void {
  const outerEnd = reader.enter();
  let key = "";
  let value: JsonValue = null;
  reader.charge(VALUE_BYTES);
  while (reader.position < reader.end) {
    const tag = reader.tag();
    if (tag === FIRST) key = reader.string();
    else if (tag === ENTRY_VALUE) value = decodeValue(reader);
    else reader.skip(tag);
  }
  reader.leave(outerEnd);
  // Assigning to this one key would set the object's prototype.
  if (key !== "__proto__") struct[key] = value;
  else
    Object.defineProperty(struct, key, {
      value,
      enumerable: true,
      writable: true,
      configurable: true,
    });
}

function decodeValue(reader: Reader): JsonValue {
  const outerEnd = reader.enter();
  let value: JsonValue = null;
  reader.charge(VALUE_BYTES);
  while (reader.position < reader.end) {
    const tag = reader.tag();
    if (tag === STRING) value = reader.string();
    else if (tag === NUMBER) value = reader.double();
    else if (tag === BOOL) value = reader.bool();
    else if (tag === STRUCT || tag === LIST) value = decodeNested(reader, tag);
    else reader.skip(tag);
  }
  reader.leave(outerEnd);
  return value;
}

function decodeNested(reader: Reader, kind: number): JsonValue {
  const outerEnd = reader.enter();
  const value = kind === STRUCT ? decodeStruct(reader) : decodeList(reader);
  reader.leave(outerEnd);
  return value;
}

function decodeList(reader: Reader): JsonValue[] {
  const list: JsonValue[] = [];
  while (reader.position < reader.end) {
    const tag = reader.tag();
    if (tag === FIRST) list.push(decodeValue(reader));
    else reader.skip(tag);
  }
  return list;
}
