import { describe, expect, test } from "vitest";
import * as raw from "../../test-support/raw-frames.js";

const {
  bytes,
  continued,
  errorsIn,
  fields,
  frame,
  open,
  setting,
  startedSession,
  uint32,
  whole,
  windowUpdate,
  POST,
} = raw;
const { DATA, HEADERS, PRIORITY, RST_STREAM, SETTINGS, PING, WINDOW_UPDATE, CONTINUATION } = raw;
const { END_STREAM, END_HEADERS, ACK, PADDED } = raw;
const only = (...words) => frame(HEADERS, END_HEADERS | END_STREAM, 1, fields(...words));
const repeated = (count, make) =>
  Buffer.concat(Array.from({ length: count }, (_, i) => make(2 * i + 1)));

test("a connection that begins with another preface ends", async () => {
  const written = await raw.memorySession().send(bytes("GET / HTTP/1.1\r\n\r\n"));
  expect(errorsIn(written)).toEqual(["connection: PROTOCOL"]);
});

test("a request that overruns its window is reset, and the next is served", async () => {
  const { send, requests } = await startedSession();
  const body = repeated(70, () => frame(DATA, 0, 1, Buffer.alloc(2 ** 14)));
  expect(errorsIn(await send(open(1), body, whole(3)))).toEqual(["stream 1: FLOW_CONTROL"]);
  expect(requests.filter(({ hasEnded }) => hasEnded).map(({ stream }) => stream.id)).toEqual([3]);
});

test("padding, priorities, continuations, trailers and unknown frames change nothing", async () => {
  const { send, requests } = await startedSession();
  const more = fields("cookie", "a=1", "cookie", "b=2", "x", " 1 ", "x", "2", "__proto__", "p");
  const written = await send(
    frame(PRIORITY, 0, 9, "12345"),
    frame(HEADERS, PADDED | raw.HAS_PRIORITY, 1, [2], "12345", POST.subarray(0, 7), [0, 0]),
    frame(CONTINUATION, END_HEADERS, 1 + 2 ** 31, POST.subarray(7), more),
    frame(DATA, PADDED, 1, [3], "ab", [0, 0, 0]),
    ...[frame(99, 255, 1, "?"), frame(DATA, 0, 1), frame(DATA, 0, 1, "c"), only("a", "b")],
    ...[setting(99, 1), frame(PING, 0, 0, "12345678"), frame(PING, ACK, 0, "87654321")],
  );
  const [{ head, body, hasEnded }] = requests;
  expect([head.verb, head.target, body, hasEnded]).toEqual(["POST", "/", "abc", true]);
  expect(Object.entries(head.headers).slice(3)).toEqual([
    ["cookie", "a=1; b=2"],
    ["x", "1, 2"],
    ["__proto__", "p"],
  ]);
  expect(written.map(({ type, flags, payload }) => [type, flags, String(payload)])).toEqual([
    [SETTINGS, ACK, ""],
    [PING, ACK, "12345678"],
  ]);
});

test("a frame after a request's end resets it, and frames for a closed stream are ignored", async () => {
  const { send, requests } = await startedSession();
  const late = [frame(DATA, 0, 1, "x"), windowUpdate(1, 5), frame(RST_STREAM, 0, 1, uint32(8))];
  const remembered = frame(HEADERS, END_HEADERS, 1, [0x40], raw.text("kept"), raw.text("yes"));
  const written = await send(whole(1), ...late, ...late, remembered, whole(3, [0xbe]));
  expect(errorsIn(written)).toEqual(["stream 1: STREAM_CLOSED"]);
  expect([requests[0].body, requests[0].closes, requests[1].head.headers.kept]).toEqual([
    "",
    1,
    "yes",
  ]);
});

test("a repeated block shares its head only until the table changes", async () => {
  const { send, requests } = await startedSession();
  const remember = (id, value) => whole(id, [0x40], raw.text("user"), raw.text(value));
  await send(
    remember(1, "a"),
    whole(3, [0xbe]),
    whole(5, [0xbe]),
    remember(7, "b"),
    whole(9, [0xbe]),
  );
  expect(requests.map(({ head }) => head.headers.user).join("")).toBe("aaabb");
  expect(requests[2].head).toBe(requests[1].head);
});

test("streams over the limit, and after GOAWAY, are refused so that they can be retried", async () => {
  const { send, session, requests } = await startedSession({ maxStreams: 2 });
  const cancel = frame(RST_STREAM, 0, 1, uint32(8));
  expect(errorsIn(await send(open(1), open(3), open(5), cancel, open(7)))).toEqual([
    "stream 5: REFUSED",
  ]);
  session.goAway();
  const written = await send(
    frame(RST_STREAM, 0, 3, uint32(8)),
    open(9),
    frame(DATA, END_STREAM, 7, "x"),
  );
  expect(errorsIn(written)).toEqual(["connection: NO_ERROR", "stream 9: REFUSED"]);
  expect([written[0].payload.readUInt32BE(0), requests.at(-1).body]).toEqual([7, "x"]);
});

describe("flow control", () => {
  const answering = (size) => ({
    serve(stream) {
      stream.sendHead(bytes([0x88]), false);
      stream.end(Buffer.alloc(size), undefined);
    },
  });
  const sent = (frames, id) =>
    frames
      .filter((one) => one.type === DATA && one.id === id)
      .reduce((sum, { payload }) => sum + payload.length, 0);

  test("an answer keeps to its stream's window, through changes of settings", async () => {
    const { send, requests } = await startedSession(answering(100));
    expect(sent(await send(setting(4, 0), whole(1)), 1)).toBe(0);
    expect(sent(await send(setting(4, 30)), 1)).toBe(30);
    expect(sent(await send(setting(4, 10), windowUpdate(1, 20)), 1)).toBe(0);
    expect(sent(await send(windowUpdate(1, 5)), 1)).toBe(5);
    expect(requests[0].closes).toBe(0);
    const last = await send(windowUpdate(1, 1000));
    expect([sent(last, 1), last.at(-1).flags, requests[0].closes]).toEqual([65, END_STREAM, 1]);
  });

  test("answers take turns at the connection's window", async () => {
    const { send } = await startedSession(answering(1_000_000));
    const first = await send(setting(4, 2 ** 30), whole(1), whole(3), whole(5));
    expect([1, 3, 5].map((id) => sent(first, id))).toEqual([65_535, 0, 0]);
    const next = await send(frame(RST_STREAM, 0, 3, uint32(8)), windowUpdate(0, 4 * 2 ** 14));
    expect([1, 3, 5].map((id) => sent(next, id))).toEqual([2 ** 15, 0, 2 ** 15]);
  });

  test("a request's window returns only as its body is used", async () => {
    const { send, requests } = await startedSession();
    expect(
      await send(
        open(1),
        repeated(64, () => frame(DATA, 0, 1, Buffer.alloc(2 ** 14))),
      ),
    ).toEqual([]);
    requests[0].stream.credit(2 ** 20);
    expect(await send()).toEqual([
      { type: WINDOW_UPDATE, flags: 0, id: 1, payload: bytes(uint32(2 ** 20)) },
    ]);
  });

  test("a client that does not read is still heard, while its answers wait in their streams", async () => {
    const { send, peer, socket, requests } = await startedSession(answering(1_000_000));
    peer.isReading = false;
    await send(setting(4, 2 ** 30), windowUpdate(0, 2 ** 30), whole(1), whole(3));
    await send(whole(5));
    expect(requests.map(({ stream }) => stream.isBacklogged)).toEqual([true, true, true]);
    expect(socket.writableLength).toBeLessThan(2 ** 17);
    peer.isReading = true;
    peer.resume();
    const written = await send();
    expect([1, 3, 5].map((id) => sent(written, id))).toEqual(Array(3).fill(1_000_000));
  });

  test("one that asks and asks without reading is no longer read, until it does", async () => {
    const serve = (stream) => stream.sendHead(Buffer.alloc(20_000), true);
    const { send, peer, requests } = await startedSession({ serve });
    peer.isReading = false;
    await send(...Array.from({ length: 200 }, (_, i) => whole(2 * i + 1)));
    expect(requests.length).toBeLessThan(50);
    peer.isReading = true;
    peer.resume();
    const continuations = (await send()).filter(({ type }) => type === CONTINUATION);
    expect(continuations.map(({ flags }) => flags)).toEqual(Array(200).fill(END_HEADERS));
  });

  test("the same holds within one read", async () => {
    const serve = (stream) => stream.sendHead(Buffer.alloc(20_000), true);
    const { send, peer, requests } = await startedSession({ serve });
    peer.isReading = false;
    await send(repeated(200, whole));
    expect(requests.length).toBeLessThan(50);
    peer.isReading = true;
    peer.resume();
    await send();
    expect(requests).toHaveLength(200);
  });
});

describe("floods", () => {
  test.each([
    ["pings", [], () => frame(PING, 0, 0, "12345678")],
    ["settings", [], () => setting(4, 1)],
    ["unknown frames", [], () => frame(99, 0, 0)],
    ["window updates", [], () => windowUpdate(0, 1)],
    ["empty data", [open(1)], () => frame(DATA, 0, 1)],
    ["empty continuations", [frame(HEADERS, 0, 1)], () => frame(CONTINUATION, 0, 1)],
    ["requests reset at once", [], (id) => bytes(open(id), frame(RST_STREAM, 0, id, uint32(8)))],
  ])("of %s end the connection", async (_, start, make) => {
    const { send, socket } = await startedSession();
    const written = await send(...start);
    for (let id = 0; !socket.writableEnded && id < 200_000; id += 12_000) {
      written.push(...(await send(repeated(6000, (odd) => make(id + odd)))));
    }
    expect(errorsIn(written)).toEqual(["connection: CALM"]);
  });

  test.each([
    ["data after their end", (id) => bytes(whole(id), frame(DATA, 0, id, "x"))],
    ["bad trailers", (id) => bytes(open(id), frame(HEADERS, END_HEADERS, id))],
  ])("of requests that have themselves reset, by %s, do too", async (_, make) => {
    const { send, socket } = await startedSession();
    let written = [];
    for (let id = 0; !socket.writableEnded && id < 200_000; id += 12_000) {
      written = await send(repeated(6000, (odd) => make(id + odd)));
    }
    expect(errorsIn(written).at(-1)).toBe("connection: CALM");
  });

  test("a ping and a reset for every call are no flood", async () => {
    const { send } = await startedSession({
      serve: (stream) => stream.sendHead(bytes([0x88]), true),
    });
    const ping = frame(PING, 0, 0, "12345678");
    const call = (id) => bytes(whole(id), ping, frame(RST_STREAM, 0, id, uint32(0)));
    expect(errorsIn(await send(repeated(12_000, call)))).toEqual([]);
  });

  test("a small block that expands to 400 MB gets a 431", async () => {
    const { send, requests } = await startedSession();
    const bomb = bytes(
      POST,
      [0x40],
      raw.text("a"),
      raw.text("x".repeat(4000)),
      Buffer.alloc(100_000, 0xbe),
    );
    const [answer] = await send(continued(1, bomb), whole(3, [0xbe]));
    expect(String(answer.payload)).toContain("431");
    expect(requests.map(({ head }) => head.headers.a.length)).toEqual([4000]);
  });
});
