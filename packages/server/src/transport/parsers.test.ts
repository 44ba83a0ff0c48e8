// Seeded fuzzing of the small parsers: each gives the right value or an error of ours, never a crash.
import { create, fromBinary, fromJson, toBinary } from "@bufbuild/protobuf";
import { ListValueSchema, StructSchema } from "@bufbuild/protobuf/wkt";
import { LanternError } from "@lantern/core/internal/api";
import { v04 } from "@lantern/core/proto";
import fc from "fast-check";
import { expect, test } from "vitest";
import { frame, unframe } from "./frame.js";
import { checkJsonSize } from "./json-size.js";
import { shortestFloat32 } from "./rest/gateway-json.js";
import { fieldsFromUrl } from "./rest/url-fields.js";
import { checkWire } from "./router/check-wire.js";
import { timeoutMsOf } from "./timeout-header.js";

const holds = (...args) => fc.assert(fc.property(...args), { numRuns: 500 });
const textOf = (...pieces) => fc.string({ unit: fc.constantFrom(...pieces) });

function orRefused(parse) {
  try {
    return parse();
  } catch (error) {
    expect(error).toBeInstanceOf(LanternError);
    return "refused";
  }
}

test("timeouts follow their grammars", () => {
  const unitsMs = { H: 3_600_000, M: 60_000, S: 1000, m: 1, u: 1e-3, n: 1e-6 };
  holds(textOf(..."0019999HMSmun-. "), (text) => {
    const [, digits, unit] = /^(\d{1,10})([HMSmun]?)$/.exec(text) ?? [];
    const read = (name) => orRefused(() => timeoutMsOf({ [name]: text }));
    expect(read("grpc-timeout")).toBe(unit ? digits * unitsMs[unit] : "refused");
    expect(read("connect-timeout-ms")).toBe(unit === "" ? Number(digits) : "refused");
  });
});

test("only what frame makes is unframed", () => {
  holds(fc.uint8Array({ max: 2 }), (bytes) => {
    const body = Buffer.from(bytes);
    const message = orRefused(() => unframe(body, true));
    if (message !== "refused") expect(frame(message, body[0])).toEqual(body);
    expect(unframe(frame(body), false)).toEqual(body);
  });
});

test("a URL gives a request that decodes, and any seed survives it", () => {
  const read = (rest) => fieldsFromUrl(v04.IlluminateRequestSchema, "/{seed}", `/${rest}`);
  const pieces = [
    "?",
    "&",
    "%",
    "%c3",
    "%a9",
    "\xe9",
    "k=",
    "step=",
    "tfidf=",
    "optimization=",
    "1",
    "99999",
    "-",
  ];
  holds(textOf(...pieces), fc.string({ unit: "binary" }), (rest, seed) => {
    orRefused(() => fromJson(v04.IlluminateRequestSchema, read(rest)));
    expect(read(`${encodeURIComponent(seed)}?seed=other&k=07`)).toEqual({ seed, k: "7" });
  });
});

test("punctuation inside JSON strings is not counted as items", () => {
  holds(textOf("{", "[", ",", '"', "\\"), (text) => {
    const padding = JSON.stringify(text.repeat(2000));
    checkJsonSize(Buffer.from(`[${padding}]`), 1);
    const many = Buffer.from(`[${padding}${",{}".repeat(1100)}]`);
    expect(() => checkJsonSize(many, 1)).toThrow("maxBatchItems");
  });
});

test("a float is shown in digits that read back as the same float", () => {
  holds(fc.float({ noNaN: true, noDefaultInfinity: true }), (value) => {
    expect(Math.fround(shortestFloat32(value)) === value).toBe(true);
  });
});

test("checkWire passes every valid message, and only what protobuf-es can decode", () => {
  const object = fc.dictionary(fc.string(), fc.jsonValue({ maxDepth: 3 }));
  holds(object, fc.nat(), fc.nat(255), (json, at, byte) => {
    const bytes = toBinary(StructSchema, fromJson(StructSchema, json));
    checkWire(StructSchema, bytes);
    bytes[at % bytes.length] = byte;
    if (orRefused(() => checkWire(StructSchema, bytes)) === "refused") return;
    fromBinary(StructSchema, bytes);
  });
});

test("checkWire bounds depth and allocation", () => {
  let list = create(ListValueSchema);
  for (let depth = 0; depth < 60; depth++) {
    list = create(ListValueSchema, { values: [{ kind: { case: "listValue", value: list } }] });
  }
  expect(() => checkWire(ListValueSchema, toBinary(ListValueSchema, list))).toThrow("nested over");
  const empties = Buffer.alloc(4_000_000, Buffer.from([10, 0]));
  expect(() => checkWire(ListValueSchema, empties)).toThrow("too many items");
});
