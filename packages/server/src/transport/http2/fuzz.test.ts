import fc from "fast-check";
import { expect, test } from "vitest";
import * as raw from "../../test-support/raw-frames.js";
import { ConnectionError } from "./protocol.js";

const { bytes, frame, DATA, END_STREAM } = raw;
const serve = (stream) => {
  stream.sendHead(bytes([0x88]), false);
  stream.end(Buffer.alloc(50, stream.id), bytes([0x88]));
};

const SCRIPT = [
  raw.setting(4, 20),
  raw.open(1, [0x40], raw.text("user"), [0x82, 0x1c, 0x64]),
  frame(DATA, raw.PADDED, 1, [2], "abc", [0, 0]),
  raw.continued(3, bytes(raw.POST, [0xbe])),
  frame(raw.PING, 0, 0, "12345678"),
  frame(DATA, END_STREAM, 1, "x".repeat(300)),
  raw.windowUpdate(1, 100),
  raw.open(5, raw.fields("content-length", "1")),
  frame(raw.RST_STREAM, 0, 3, raw.uint32(8)),
  frame(DATA, END_STREAM, 5, "y"),
  raw.setting(4, 1000),
];

async function play(chunks) {
  const { send, requests, failures, socket } = raw.memorySession({ serve });
  const written = await send(...chunks);
  socket.destroy();
  await send();
  const seen = requests.map(({ head, body, hasEnded, closes }) => [
    { ...head.headers },
    body,
    hasEnded,
    closes,
  ]);
  return { written, seen, failures };
}

function cut(all, places) {
  const ends = [0, ...places.map((place) => place % all.length).sort((a, b) => a - b), all.length];
  return ends.slice(1).map((end, i) => all.subarray(ends[i], end));
}

test("where the reads divide the bytes makes no difference", async () => {
  const all = bytes(raw.PREFACE, ...SCRIPT);
  const expected = await play([all]);
  expect(expected.failures).toEqual([]);
  expect(expected.seen.map(([headers, body]) => [headers.user, body.length])).toEqual([
    ["abc", 303],
    ["abc", 0],
    [undefined, 1],
  ]);
  for (let at = 1; at < all.length; at++) expect(await play(cut(all, [at]))).toEqual(expected);
  expect(await play([...all].map((byte) => bytes([byte])))).toEqual(expected);
});

test("damaged and shuffled frames end in a protocol error at worst, and every stream closes once", async () => {
  const anyFrame = fc
    .tuple(
      fc.nat(10),
      fc.constantFrom(0, 1, 4, 5, 8, 37, 255),
      fc.nat(7),
      fc.uint8Array({ maxLength: 9 }),
    )
    .map((parts) => frame(...parts));
  const property = fc.asyncProperty(
    fc.array(fc.tuple(fc.nat(SCRIPT.length), fc.oneof(anyFrame, fc.constantFrom(...SCRIPT))), {
      maxLength: 3,
    }),
    fc.array(fc.tuple(fc.nat(), fc.nat(255)), { maxLength: 3 }),
    fc.array(fc.nat(), { maxLength: 4 }),
    async (extras, edits, places) => {
      const frames = [...SCRIPT];
      for (const [at, extra] of extras) frames.splice(at, 0, extra);
      const body = bytes(...frames);
      for (const [at, byte] of edits) body[at % body.length] = byte;
      const all = bytes(raw.PREFACE, body);
      const outcome = await play([all]);
      expect(outcome.failures.filter((error) => !(error instanceof ConnectionError))).toEqual([]);
      expect(outcome.seen.filter(([, , , closes]) => closes !== 1)).toEqual([]);
      expect(await play(cut(all, places))).toEqual(outcome);
    },
  );
  await fc.assert(property, { numRuns: 1500 });
});
