// Against nghttp2, which is inside node:http2.
import fc from "fast-check";
import { once } from "node:events";
import { connect } from "node:http2";
import { Duplex } from "node:stream";
import { expect, onTestFinished, test } from "vitest";
import * as raw from "../../../test-support/raw-frames.js";
import { until } from "../../../test-support/test-server.js";
import { ConnectionError } from "../protocol.js";
import { encodeHead, encodeTrailers } from "./encode-headers.js";
import { FieldDecoder } from "./field-decoder.js";
import { STATIC_TABLE } from "./static-table.js";

const NAMES = STATIC_TABLE.map(({ name }) => name).filter(
  (name) => !/^:|transfer-encoding/.test(name),
);

function nodeClient(settings = {}) {
  const written = [];
  const socket = new Duplex({
    read() {},
    write: (chunk, _encoding, done) => done(void written.push(chunk)),
  });
  const client = connect("http://localhost", { createConnection: () => socket, settings });
  onTestFinished(() => client.destroy());
  const blocks = () =>
    raw
      .parseFrames(Buffer.concat(written).subarray(raw.PREFACE.length))
      .filter(({ type }) => type === raw.HEADERS);
  const request = (headers) => client.request(headers).on("error", () => {});
  socket.push(raw.setting(3, 1000));
  return { socket, blocks, request };
}

async function throughNghttp2(list) {
  const { blocks, request } = nodeClient();
  list.forEach(request);
  await until(() => expect(blocks()).toHaveLength(list.length));
  const decoder = new FieldDecoder();
  const decoded = blocks().map(({ payload }) => decoder.decode(payload, 0, payload.length));
  const objects = decoded.map((fields) =>
    Object.fromEntries(fields.map(({ name, value }) => [name, value])),
  );
  expect(objects).toMatchObject(list);
  return blocks();
}

test("every byte's Huffman code is read, at every alignment", async () => {
  // Node cannot send NUL, whose code is the one that is left. The zeros make Huffman worth using.
  const characters = Array.from({ length: 255 }, (_, i) => String.fromCharCode(i + 1));
  const values = characters.map(
    (one) => `${"0".repeat(80)}${`${one}0`.repeat(4)}${one.repeat(4)}0`,
  );
  const blocks = await throughNghttp2(values.map((x) => ({ x })));
  expect(blocks.filter(({ payload }) => payload.includes("00000"))).toEqual([]);
});

test("both tables stay in step with the encoder's", async () => {
  const value = fc.oneof(
    fc.constantFrom("a", "gzip, deflate", "x".repeat(900)),
    fc.stringMatching(/^[!-~]{1,40}$/),
  );
  const headers = fc.dictionary(
    fc.constantFrom(...NAMES.filter((name) => name !== "host"), "x", "y"),
    value,
    { noNullPrototype: true },
  );
  await throughNghttp2([
    Object.fromEntries(NAMES.map((name) => [name, name])),
    { ":method": "GET", ":path": "/index.html", ":scheme": "https" },
    { ":method": "POST", ":path": "/", ":scheme": "http" },
    ...fc.sample(headers, 300),
  ]);
});

test("nghttp2 reads what we encode", async () => {
  const { socket, request, blocks } = nodeClient();
  const stream = request({});
  const [head, trailers] = [once(stream, "response"), once(stream, "trailers")];
  await until(() => expect(blocks()).toHaveLength(1));
  const names = NAMES.filter((name) => !/content-length|set-cookie/.test(name));
  const headers = Object.fromEntries(
    [...names, "x-own"].map((name, i) => [name, "é".repeat(7 * i + 1)]),
  );
  socket.push(
    raw.frame(raw.HEADERS, 4, 1, encodeHead(404, { ...headers, "Set-Cookie": ["a", "b"] })),
  );
  socket.push(raw.frame(raw.HEADERS, 5, 1, encodeTrailers({ "grpc-status": 5 })));
  expect((await head)[0]).toMatchObject({ ...headers, ":status": 404, "set-cookie": ["a", "b"] });
  expect((await trailers)[0]).toMatchObject({ "grpc-status": "5" });
});

test.each(["a\r\nb", "a\u010ab"])("the value %j is never sent", (value) => {
  expect(() => encodeTrailers({ x: value })).toThrow("not valid");
});

test.each([
  ["index 0", [0x80]],
  ["a number without end", [0xff, 0xff, 0xff, 0xff, 0xff, 0xff]],
  ["a string cut short", [0x01, 0x05, 0x61]],
  ["a table over 4096 bytes", [0x3f, 0xe2, 0x1f]],
  ["a resize after a field", [0x82, 0x20]],
  ["Huffman padded with zeros", [0x01, 0x81, 0x18]],
  ["Huffman padded with a whole byte", [0x01, 0x82, 0x1f, 0xff]],
  ["Huffman's end of string", [0x01, 0x84, 0xff, 0xff, 0xff, 0xff]],
  ["an entry that was evicted", [0x20, 0x41, 0x01, 0x61, 0xbe]],
])("a block with %s is refused", (_, block) => {
  expect(() => new FieldDecoder().decode(Buffer.from(block), 0, block.length)).toThrow(
    ConnectionError,
  );
});

test("any bytes decode or are refused, whatever lies around them", () => {
  const decode = (block, filler) => {
    try {
      return new FieldDecoder().decode(
        raw.bytes([filler], block, Array(9).fill(filler)),
        1,
        1 + block.length,
      );
    } catch (error) {
      expect(error).toBeInstanceOf(ConnectionError);
      return error.message;
    }
  };
  const byte = fc.oneof(fc.nat(255), fc.constantFrom(0, 1, 2, 0x40, 0x41, 0x81, 0x82, 0xbe));
  const property = fc.property(fc.array(byte), (block) => {
    expect(decode(block, 0)).toEqual(decode(block, 255));
  });
  fc.assert(property, { numRuns: 3000 });
});
