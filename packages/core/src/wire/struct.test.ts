import { create, fromBinary, toBinary } from "@bufbuild/protobuf";
import fc from "fast-check";
import { expect, test } from "vitest";
import { api } from "../proto.js";
import { decodeMessage, encodeMessage } from "./codec.js";
import { DocCodec } from "./documents.js";

test("attributes agree with protobuf-es both ways", () => {
  const objects = fc.dictionary(fc.string(), fc.jsonValue()).map((value) => JSON.stringify(value));
  const property = fc.property(objects, (text) => {
    fc.pre(!/__proto__|\$typeName/.test(text));
    const doc = create(api.DocSchema, { attributes: JSON.parse(text) });
    expect(fromBinary(api.DocSchema, encodeMessage(DocCodec, doc))).toEqual(doc);
    expect(decodeMessage(DocCodec, toBinary(api.DocSchema, doc))).toEqual(doc);
  });
  fc.assert(property, { numRuns: 30 });
});

test("a key named __proto__ is only a key", () => {
  const text = '{"__proto__":{"admin":true}}';
  const bytes = encodeMessage(DocCodec, { attributes: JSON.parse(text) });
  const { attributes } = decodeMessage(DocCodec, bytes);
  expect([JSON.stringify(attributes), attributes.admin]).toEqual([text, undefined]);
});
