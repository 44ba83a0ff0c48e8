import { Code } from "@connectrpc/connect";
import { expect, test } from "vitest";
import { DIRECTIONS, TREES } from "../api/read-requests.js";
import { Direction, Tree } from "../proto.js";
import * as wire from "./index.js";

test.each(
  [
    null,
    false,
    "",
    -0,
    NaN,
    Uint8Array.of(),
    { type: "float32", value: 0.5 },
    { type: "int32", value: -(2 ** 31) },
    { type: "uint32", value: 2 ** 32 - 1 },
    { type: "int64", value: -(2n ** 63n) },
    { type: "uint64", value: 2n ** 64n - 1n },
    { type: "timestamp", value: -1n },
    { type: "json", value: '{ "a": 1.0 }' },
  ].map((value) => [value]),
)("the stored value %o crosses the wire unchanged", (stored) => {
  const vertex = { key: "k", value: wire.toValueMessage(stored), implied: false };
  const { value } = wire.decodeMessage(
    wire.VertexCodec,
    wire.encodeMessage(wire.VertexCodec, vertex),
  );
  expect(wire.fromValueMessage(value)).toStrictEqual(stored);
});

test("a timestamp's nanos count forwards, and stay within a second", () => {
  expect(wire.toTimestampMessage(-1n)).toEqual({ seconds: -1n, nanos: 999_999_999 });
  expect(() => wire.fromTimestampMessage({ seconds: 0n, nanos: -1 })).toThrow("nanos");
  expect(() => wire.fromTimestampMessage({ seconds: 0n, nanos: 1e9 })).toThrow("nanos");
});

test("directions and trees have the numbers of their enums", () => {
  for (const direction of DIRECTIONS) {
    expect(wire.fromDirectionEnum(Direction[direction.toUpperCase()])).toBe(direction);
    expect(wire.fromDirectionEnum(wire.toDirectionEnum(direction))).toBe(direction);
  }
  for (const tree of [...TREES, undefined]) {
    expect(wire.toTreeEnum(tree)).toBe(Tree[tree?.toUpperCase() ?? "UNSPECIFIED"]);
    expect(wire.fromTreeEnum(wire.toTreeEnum(tree))).toBe(tree);
  }
  expect(() => wire.fromDirectionEnum(4)).toThrow("direction 4");
  expect(() => wire.fromTreeEnum(-1)).toThrow("tree -1");
});

test("error codes have gRPC's numbers", () => {
  for (let status = 2; status <= 16; status++) {
    const code = wire.fromGrpcStatus(status);
    expect(code.replaceAll("_", "")).toBe(Code[status].toUpperCase());
    expect(wire.toGrpcStatus(code)).toBe(status);
  }
  expect([0, 1, 404].map(wire.fromGrpcStatus)).toEqual(["UNKNOWN", "CANCELLED", "UNKNOWN"]);
});

test("a subgraph's columns become rows", () => {
  const subgraph = wire.fromSubgraphMessage({
    keys: ["a", "b"],
    depths: [0, 1],
    valued: [1],
    values: [{ kind: { case: "json", value: "[1]" } }],
    tails: [0, 1],
    heads: [1, 1],
    weights: [2, 3],
    labels: [1, 0],
    labelNames: ["", "likes"],
  });
  expect(subgraph.vertices).toEqual([
    { key: "a", value: null, type: "null", depth: 0 },
    { key: "b", value: [1], type: "json", depth: 1 },
  ]);
  expect(subgraph.edges).toEqual([
    { tail: "a", head: "b", label: "likes", weight: 2 },
    { tail: "b", head: "b", label: "", weight: 3 },
  ]);
});
