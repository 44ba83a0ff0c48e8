import { create, fromBinary, toBinary } from "@bufbuild/protobuf";
import { BinaryReader, BinaryWriter, WireType } from "@bufbuild/protobuf/wire";
import fc from "fast-check";
import { deepStrictEqual } from "node:assert";
import { describe, expect, test } from "vitest";
import { LanternError } from "../lantern-error.js";
import * as stubs from "../proto.js";
import * as native from "./index.js";
import { arbitraryMessage } from "./test-support/arbitrary-message.js";
import * as v04 from "./v04.js";

const { decodeMessage, encodeMessage } = native;
const numRuns = 25;

const packages = [
  [stubs, native],
  [stubs.v04, v04],
];
const ofKind = (kind) =>
  packages.flatMap(([descriptors, codecs]) =>
    Object.values(descriptors)
      .filter((descriptor) => descriptor.kind === kind)
      .map((schema) => ({ name: schema.typeName, schema, codecs })),
  );

/** protobuf-es reads a known field by its declared type, whatever its tag says; we skip it. */
function hasOnlyDeclaredWireTypes(schema, codecs, bytes) {
  const reader = new BinaryReader(bytes);
  while (reader.pos < reader.len) {
    const [number, wireType] = reader.tag();
    const field = schema.fields.find((each) => each.number === number);
    const tag = field && codecs[`${schema.name}Codec`].tags[field.localName];
    if (field && tag % 8 !== wireType) return false;
    if (!field?.message) reader.skip(wireType, number);
    else if (!hasOnlyDeclaredWireTypes(field.message, codecs, reader.bytes())) return false;
  }
  return true;
}

function attempt(action) {
  try {
    return action();
  } catch (error) {
    return error;
  }
}

describe.each(ofKind("message"))("$name", ({ schema, codecs }) => {
  const codec = codecs[`${schema.name}Codec`];
  const messages = arbitraryMessage(schema);
  const reference = (bytes) => fromBinary(schema, bytes, { readUnknownFields: false });

  test("agrees with protobuf-es both ways, and merges as it does", () => {
    const property = fc.property(messages, messages, (first, second) => {
      const expected = create(schema, first);
      const ours = encodeMessage(codec, first);
      expect(reference(ours)).toEqual(expected);
      expect(decodeMessage(codec, toBinary(schema, expected))).toEqual(expected);
      expect(toBinary(schema, decodeMessage(codec, ours))).toEqual(toBinary(schema, expected));

      const both = Uint8Array.from([...ours, ...encodeMessage(codec, second)]);
      expect(decodeMessage(codec, both)).toEqual(reference(both));
    });
    fc.assert(property, { numRuns });
  });

  test("refuses damaged bytes, or reads them as protobuf-es does", () => {
    const damages = fc.array(fc.tuple(fc.nat(), fc.nat(256)), { minLength: 8, maxLength: 8 });
    const property = fc.property(messages, damages, (message, edits) => {
      const whole = encodeMessage(codec, message);
      for (const [place, byte] of edits) {
        const at = place % (whole.length + 1);
        const tail = byte === 256 ? [] : [byte, ...whole.subarray(at + 1)];
        const bytes = Uint8Array.from([...whole.subarray(0, at), ...tail]);
        const ours = attempt(() => decodeMessage(codec, bytes));
        if (ours instanceof Error) {
          expect(ours).toBeInstanceOf(LanternError);
          expect(ours.code).toBe("INVALID_ARGUMENT");
        } else if (attempt(() => hasOnlyDeclaredWireTypes(schema, codecs, bytes)) === true) {
          expect(ours).toEqual(reference(bytes));
        }
      }
    });
    fc.assert(property, { numRuns });
  });
});

test.each(ofKind("service"))("the table of $name has each method", ({ schema, codecs }) => {
  const table = Object.entries(codecs[`${schema.name}Codecs`]);
  expect(
    table.map(([key, row]) => [
      key,
      row.path,
      row.kind,
      row.request.typeName,
      row.response.typeName,
    ]),
  ).toEqual(
    schema.methods.map(({ localName, name, methodKind, input, output }) => [
      localName,
      `/${schema.typeName}/${name}`,
      methodKind,
      input.typeName,
      output.typeName,
    ]),
  );
});

describe("the reader", () => {
  const read = (codec, bytes) => decodeMessage(codec, Uint8Array.from(bytes));
  const repeat = (unit, count) => Buffer.alloc(unit.length * count, Buffer.from(unit));

  test.each([
    ["a length past the end", [0x0a, 5, 97], "cut short"],
    ["a length that wraps round to 1", [0x0a, 0x81, 0x80, 0x80, 0x80, 0x10, 97], "too large"],
    ["a string past the end of its message", [0x12, 2, 0x12, 2, 97, 98], "cut short"],
    ["a double past the end of its message", [0x12, 2, 0x29, ...Array(8).fill(0x20)], "cut short"],
    ["an overlong form", [0x0a, 2, 0xc0, 0x80], "UTF-8"],
    ["a surrogate", [0x0a, 3, 0xed, 0xa0, 0x80], "UTF-8"],
    ["field 0", [0, 0], "number 0"],
    ["wire type 7", [0x0f], "wire type 7"],
    ["an eleven-byte number", [0x20, ...Array(10).fill(0x80), 0], "ten bytes"],
    ["a group that never opened", [0x7c], "wire type 4"],
    ["groups nested without end", Array(10_000).fill(0x7b), "nested"],
  ])("refuses %s", (_, bytes, problem) => {
    expect(() => read(native.VertexCodec, bytes)).toThrow(problem);
  });

  test("skips unknown fields of every wire type", () => {
    const bytes = new BinaryWriter()
      .tag(90, WireType.Varint)
      .int64(-1n)
      .tag(91, WireType.Bit64)
      .double(1)
      .tag(92, WireType.StartGroup)
      .tag(1, WireType.LengthDelimited)
      .string("no")
      .tag(92, WireType.EndGroup)
      .tag(93, WireType.Bit32)
      .float(1)
      .tag(1, WireType.LengthDelimited)
      .string("yes")
      .tag(1, WireType.Varint)
      .uint32(7)
      .finish();
    expect(read(native.GetVertexRequestCodec, bytes).key).toBe("yes");
  });

  test("reads packed and unpacked lists, mixed", () => {
    const one = [0, 0, 0, 0, 0, 0, 0xf0, 0x3f];
    const bytes = [0x10, 1, 0x12, 2, 2, 3, 0x10, 4, 0x21, ...one, 0x22, 8, ...one];
    expect(read(native.EdgeColumnsCodec, bytes)).toMatchObject({
      tails: [1, 2, 3, 4],
      weights: [1, 1],
    });
  });

  test.each([
    ["a number that runs past its list", [0x12, 2, 1, 0x80, 0x10, 1], "cut short"],
    ["an eleven-byte number", [0x12, 11, ...Array(10).fill(0x80), 0], "ten bytes"],
    ["a key past the end", [...repeat([0x0a, 1, 97], 99), 0x0a, 2, 97], "cut short"],
    ["a key that is not UTF-8", [...repeat([0x0a, 1, 97], 99), 0x0a, 1, 0xff], "UTF-8"],
  ])("refuses a column with %s", (_, bytes, problem) => {
    expect(() => read(native.EdgeColumnsCodec, bytes)).toThrow(problem);
  });

  test("reads long columns, whatever texts and numbers are among them", () => {
    const odd = fc.constantFrom(
      "",
      "é",
      "\ufeff",
      "a".repeat(13),
      "b".repeat(127),
      "c".repeat(128),
    );
    const counts = fc.constantFrom(31, 32, 3000, 70_000);
    const property = fc.property(counts, fc.array(fc.tuple(fc.nat(), odd)), (count, oddKeys) => {
      const keys = Array.from({ length: count }, (_, at) => `k${at}`);
      for (const [at, key] of oddKeys) keys[at % count] = key;
      const tails = keys.map((_, at) => Math.imul(at, 0x9e3779b1) >>> (at % 32));
      const columns = { keys, tails, weights: tails.map((tail) => tail / 3), labelNames: keys };
      const bytes = toBinary(stubs.EdgeColumnsSchema, create(stubs.EdgeColumnsSchema, columns));
      const decoded = decodeMessage(native.EdgeColumnsCodec, bytes);
      for (const name in columns) deepStrictEqual(decoded[name], columns[name]);
    });
    fc.assert(property, { numRuns: 12 });
  });

  test("keeps a leading BOM and a negative zero", () => {
    const edge = { tail: "\ufeff", head: `\ufeff${"a".repeat(99)}`, label: "", weight: -0 };
    expect(read(native.EdgeCodec, encodeMessage(native.EdgeCodec, edge))).toMatchObject(edge);
  });

  test("copies bytes out of the request, even out of a Buffer", () => {
    const { value } = decodeMessage(native.ValueCodec, Buffer.from([0x1a, 2, 7, 8])).kind;
    expect(value).toStrictEqual(Uint8Array.of(7, 8));
    expect(value.buffer.byteLength).toBe(2);
  });

  test.each([
    ["empty calls", native.BatchRequestCodec, [0x0a, 0]],
    ["empty keys", native.GetVerticesRequestCodec, [0x0a, 0]],
    ["empty edges", v04.AddEdgeRequestCodec, [0x0a, 0]],
  ])("gives up early on 16 MiB of %s", (_, codec, unit) => {
    const reader = new native.Reader(repeat(unit, 2 ** 23));
    expect(() => codec.decode(reader)).toThrow("too many items");
    expect(reader.position).toBeLessThan(0.51 * 2 ** 24);
  });

  test("has room for a full batch of the calls that allocate most", () => {
    const edges = create(stubs.EdgeColumnsSchema, { keys: ["a", "b"], tails: [0], heads: [1] });
    const calls = [{ request: { case: "addEdges", value: { edges } } }];
    const bytes = repeat(
      encodeMessage(native.BatchRequestCodec, { calls, idempotencyKey: "", afterKey: "" }),
      100_000,
    );
    expect(decodeMessage(native.BatchRequestCodec, bytes).calls.length).toBe(100_000);
  });
});

test.each([127, 128, 16_383, 16_384, 2 ** 21 - 1, 2 ** 21])(
  "nested lengths of about %i bytes",
  (size) => {
    for (const value of ["a".repeat(size), "a".repeat(size - 4), "é".repeat(size >> 1)]) {
      const vertex = { key: "k", value: { kind: { case: "string", value } }, implied: true };
      const expected = toBinary(stubs.VertexSchema, create(stubs.VertexSchema, vertex));
      expect(Buffer.compare(encodeMessage(native.VertexCodec, vertex), expected)).toBe(0);
    }
  },
);
