import { fromBinary } from "@bufbuild/protobuf";
import fc from "fast-check";
import { expect, test } from "vitest";
import { EdgeColumnsSchema } from "../proto.js";
import { Store } from "../store/store.js";
import { decodeMessage, EdgeColumnsCodec, encodeMessage } from "./index.js";

const EMPTY = decodeMessage(EdgeColumnsCodec, new Uint8Array());
const bytesOf = (fields) => encodeMessage(EdgeColumnsCodec, { ...EMPTY, ...fields });
const decoded = (fields) => decodeMessage(EdgeColumnsCodec, bytesOf(fields));
const numbered = (count) => Array.from({ length: count }, (_, at) => `k${at}`);

test("a long column is packed, until something asks for its keys", () => {
  const message = decoded({ keys: numbered(100) });
  expect(message.packedKeys.unpack()).toEqual(numbered(100));
  message.keys.push("more");
  expect([message.keys, message.packedKeys]).toEqual([[...numbered(100), "more"], undefined]);

  const replaced = decoded({ keys: numbered(100) });
  replaced.keys = ["other"];
  expect([replaced.keys, replaced.packedKeys]).toEqual([["other"], undefined]);
});

test("a column reads as protobuf-es reads it, whatever breaks its series", () => {
  const odd = fc.constantFrom("", "\0", "a\0", "é", "\x7f", "x".repeat(127), "x".repeat(128));
  const part = fc.oneof(
    fc.nat(200).map((count) => ({ keys: numbered(count) })),
    odd.map((key) => ({ keys: [key] })),
    fc.constant({ tails: [1] }),
  );
  let packedCount = 0;
  const property = fc.property(fc.array(part, { maxLength: 4 }), (parts) => {
    const bytes = Buffer.concat(parts.map(bytesOf));
    const expected = fromBinary(EdgeColumnsSchema, bytes);
    const message = decodeMessage(EdgeColumnsCodec, bytes);
    bytes.fill(0);
    if (message.packedKeys !== undefined) packedCount++;
    expect(message.packedKeys?.unpack() ?? message.keys).toEqual(expected.keys);
    expect(message).toEqual(expected);
  });
  fc.assert(property, { numRuns: 500 });
  expect(packedCount).toBeGreaterThan(20);
});

test("bytes that are not UTF-8 are refused in a long column too", () => {
  const bytes = bytesOf({ keys: numbered(100) });
  bytes[bytes.length - 1] = 0xff;
  expect(() => decodeMessage(EdgeColumnsCodec, bytes)).toThrow("not valid UTF-8");
});

test.each([
  ["", "a tail or head is empty"],
  ["x".repeat(21), "maxKeyBytes"],
])("the key %j is refused in a long column too", (key, problem) => {
  const { plan } = new Store({ limits: { maxKeyBytes: 20 } });
  const planWith = (last) =>
    plan.writeEdges("addEdges", decoded({ keys: [...numbered(99), last] }));
  expect(planWith("x".repeat(20)).keys).toMatchObject({ length: 100, longest: 20 });
  expect(() => planWith(key)).toThrow(problem);
});
