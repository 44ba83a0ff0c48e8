import {
  decodeMessage,
  EdgeColumnsCodec,
  encodeMessage,
  Reader,
  Writer,
} from "@lantern/core/internal/wire";
import fc from "fast-check";
import { crc32 } from "node:zlib";
import { expect, test } from "vitest";
import { histories, play, storeAt } from "../test-support/histories.js";
import { COMMAND_CODECS } from "./command-codecs.js";
import { decodeEntry, encodeEntry, fingerprintOf } from "./entry-codec.js";
import { readNumber, writeNumber } from "./fields.js";

const entries = [];
for (const history of fc.sample(histories, { seed: 1, numRuns: 60 })) {
  play(storeAt(), history, (entry) => entries.push(entry));
}

function resealed(bytes) {
  bytes.writeUInt32LE(crc32(bytes.subarray(4)));
  return bytes;
}

test("entries come back exactly", () => {
  for (const entry of entries) expect(decodeEntry(encodeEntry(entry))).toEqual(entry);
});

test("no two kinds of command share a code", () => {
  const codes = Object.values(COMMAND_CODECS).map(({ code }) => code);
  expect(new Set(codes).size).toBe(codes.length);
});

test("any number comes back exactly, against any base", () => {
  const edges = fc.constantFrom(0, -0, 2 ** 30, -(2 ** 30), 2 ** 30 - 1, 2 ** 53, 2 ** 53 + 2, 0.5);
  const number = fc.oneof(fc.double(), fc.integer(), edges);
  const property = fc.property(number, number, (value, base) => {
    const writer = new Writer();
    writeNumber(writer, value, base);
    expect(readNumber(new Reader(writer.written()), base)).toBe(value);
  });
  fc.assert(property, { numRuns: 3000 });
});

test("every cut and every flipped bit is found", () => {
  const bytes = encodeEntry(entries.find(({ commands }) => commands.length > 2));
  for (let at = 0; at < 8 * bytes.length; at++) {
    const flipped = Buffer.from(bytes);
    flipped[at >> 3] ^= 1 << (at & 7);
    expect(() => decodeEntry(flipped)).toThrow("fails its checksum");
    expect(() => decodeEntry(bytes.subarray(0, at >> 3))).toThrow("fails its checksum");
  }
});

test("wrong bytes under a right checksum give only the two stated errors", () => {
  const property = fc.property(fc.nat(), fc.nat(), fc.uint8Array(), (index, at, noise) => {
    const bytes = encodeEntry(entries[index % entries.length]);
    Buffer.from(noise).copy(bytes, 4 + (at % (bytes.length - 4)));
    try {
      decodeEntry(resealed(bytes));
    } catch (error) {
      expect(error.code).toMatch(/^(DATA_LOSS|FAILED_PRECONDITION)$/);
    }
  });
  fc.assert(property, { numRuns: 3000 });
});

test.each([
  [4, "an entry of format version 120"],
  [15, "a command of kind 120"],
])("what a newer version wrote at byte %i is named", (at, what) => {
  const bytes = encodeEntry({ timeMs: 1, commands: [{ kind: "deleteVertices", keys: [] }] });
  bytes[at] = 120;
  expect(() => decodeEntry(resealed(bytes))).toThrow(`it has ${what}, which this version`);
});

test("a fingerprint follows what is written, and not when", () => {
  const edge = { kind: "addEdge", tail: "a", head: "b", label: "", weight: 1, eventTimeMs: NaN };
  const of = (change) => fingerprintOf([{ ...edge, deadline: 5, ...change }]);
  expect(of({ deadline: 6 })).toBe(of({}));
  expect(new Set([{}, { weight: 2 }, { head: "c" }, { kind: "putEdge" }].map(of)).size).toBe(4);
});

test("a fingerprint stays what it was, since stored receipts hold it", () => {
  const command = {
    kind: "putEdges",
    keys: Array.from({ length: 20_000 }, (_, at) => `k${at}`),
    tails: [0, 0, 19_999, 64, 63],
    heads: [1, 200, 0, 8256, 5],
    weights: [1, 2.5, 2.5, -3, 0],
    labels: [1, 0, 0, 1, 1],
    labelNames: ["", "é"],
    deadlines: [5],
    eventTimesMs: [NaN],
  };
  expect(fingerprintOf([command])).toBe(4_080_319_536);

  const sent = encodeMessage(EdgeColumnsCodec, {
    ...command,
    ttlMs: [],
    expiresAtMs: [],
    eventTimeMs: [],
  });
  const asReceived = { ...command, keys: decodeMessage(EdgeColumnsCodec, sent).packedKeys };
  expect(fingerprintOf([asReceived])).toBe(4_080_319_536);
  expect(decodeEntry(encodeEntry({ timeMs: 1, commands: [asReceived] })).commands).toEqual([
    command,
  ]);
});
