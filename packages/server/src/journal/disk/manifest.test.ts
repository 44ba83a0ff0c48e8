import fc from "fast-check";
import { crc32 } from "node:zlib";
import { expect, test } from "vitest";
import { decodeManifest, encodeManifest, filesOf } from "./manifest.js";

const snapshot = { file: "snapshot-000002.lantern", sequence: 4 };
const journal = (first, file = "journal-000003.mdb") => ({ file, first });
const good = { snapshot, journals: [journal(5), journal(9)], last: 8 };

test("a manifest comes back, also with Windows line ends", () => {
  expect(decodeManifest(encodeManifest(good))).toEqual(good);
  expect(decodeManifest(encodeManifest(good).replaceAll("\n", "\r\n"))).toEqual(good);
});

test.each([
  ["a gap after the snapshot", { snapshot, journals: [journal(6)] }],
  ["no snapshot before a later journal", { journals: [journal(5)] }],
  ["files out of order", { snapshot, journals: [journal(5), journal(4)] }],
  ["an end before its start", { ...good, last: 7 }],
  ["a file elsewhere", { journals: [journal(1, "../journal-000003.mdb")] }],
])("one with %s is refused", (_, manifest) => {
  expect(() => decodeManifest(encodeManifest(manifest))).toThrow("it is not valid");
});

test("any JSON under a right checksum is refused, or usable", () => {
  const field = fc.constantFrom("format", "snapshot", "journals", "last");
  const property = fc.property(field, fc.jsonValue(), (name, value) => {
    const json = JSON.stringify({ format: 1, ...good, [name]: value });
    try {
      filesOf(decodeManifest(`${json}\n${crc32(json).toString(16).padStart(8, "0")}\n`));
    } catch (error) {
      expect(error.code).toMatch(/^(DATA_LOSS|FAILED_PRECONDITION)$/);
    }
  });
  fc.assert(property, { numRuns: 1000 });
});
