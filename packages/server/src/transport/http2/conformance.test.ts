// What RFC 9113 and RFC 7541 ask of a server, by section, against a real one on loopback.
import { describe, expect, test } from "vitest";
import * as raw from "../../test-support/raw-frames.js";
import { GRAPH, openSocket } from "../../test-support/raw-http.js";
import { testServer } from "../../test-support/test-server.js";

const { bytes, continued, errorsIn, fields, frame, setting, text, uint32, windowUpdate } = raw;
const { DATA, HEADERS, PRIORITY, RST_STREAM, SETTINGS, PING, GOAWAY, CONTINUATION } = raw;
const { END_STREAM, END_HEADERS, ACK, PADDED, HAS_PRIORITY } = raw;

const START = bytes(raw.PREFACE, frame(SETTINGS, 0, 0));
const LAST_ID = 1_000_001;
const head = (verb, path) => fields(":method", verb, ":scheme", "http", ":path", path);
const PUT = bytes(head("POST", `${GRAPH}/PutVertex`), fields("content-type", "application/proto"));
const PROBE = head("GET", "/healthz");
const KEY_A = [10, 1, 97];

const block = (id, ...parts) => frame(HEADERS, END_HEADERS | END_STREAM, id, ...parts);
const only = (...words) => block(1, fields(...words));
const probe = (id, ...more) => block(id, PROBE, ...more);
const put = (id, ...words) => frame(HEADERS, END_HEADERS, id, PUT, fields(...words));
const body = (id, flags = END_STREAM) => frame(DATA, flags, id, KEY_A);
const cancel = (id) => frame(RST_STREAM, 0, id, uint32(8));
/** Keeps the answer from leaving, so that its stream stays open. */
const NO_WINDOW = setting(4, 0);

/** Sends the bytes and then a last request, and reads until that is answered or the server hangs up. */
async function converse(sent, options = {}) {
  const { port, context, logs, quiet } = await testServer(options);
  const socket = await openSocket(port);
  socket.write(bytes(...sent, probe(LAST_ID)));
  let [frames, received] = [[], Buffer.alloc(0)];
  const isAnswered = (id) => frames.some((one) => one.id === id && one.type === HEADERS);
  for await (const chunk of socket) {
    frames = raw.parseFrames((received = Buffer.concat([received, chunk])));
    if (isAnswered(LAST_ID)) break;
  }
  await quiet();
  expect(logs.filter(({ level }) => level === "error")).toEqual([]);
  const vertices = context.store.graph.vertices.count;
  return { frames, errors: errorsIn(frames), goesOn: isAnswered(LAST_ID), vertices };
}

describe("the connection ends", () => {
  test.each([
    ["a request", probe(1)],
    ["a ping", frame(PING, 0, 0, "12345678")],
    ["an acknowledgement", bytes(frame(SETTINGS, ACK, 0), frame(SETTINGS, 0, 0))],
  ])("3.4: when %s comes before the settings", async (_, first) => {
    const outcome = await converse([raw.PREFACE, first]);
    expect(outcome).toMatchObject({ errors: ["connection: PROTOCOL"], goesOn: false });
  });

  // prettier-ignore
  test.each([
    ["4.2: a frame over 16 KiB", [frame(99, 0, 0, Buffer.alloc(2 ** 14 + 1))], "FRAME_SIZE"],
    ["4.3: a frame inside a header block", [frame(HEADERS, 0, 1), frame(99, 0, 0)], "PROTOCOL"],
    ["4.3: headers inside a header block", [frame(HEADERS, 0, 1), probe(3)], "PROTOCOL"],
    ["5.1: data on an idle stream", [body(1)], "PROTOCOL"],
    ["5.1: a reset of an idle stream", [cancel(1)], "PROTOCOL"],
    ["5.1: a window for an idle stream", [windowUpdate(1, 1)], "PROTOCOL"],
    ["5.1: data on a stream that has only a priority", [frame(PRIORITY, 0, 1, "12345"), body(1)], "PROTOCOL"],
    ["5.1.1: an even stream", [put(2)], "PROTOCOL"],
    ["5.1.1: a request on a stream that was skipped", [probe(5), put(3), body(3)], "PROTOCOL"],
    ["5.1.1: a request on a stream that has been used", [probe(1), put(1), body(1)], "PROTOCOL"],
    ["6.1: data on stream 0", [body(0)], "PROTOCOL"],
    ["6.1: more padding than data", [put(1), frame(DATA, PADDED, 1, [2], "x")], "PROTOCOL"],
    ["6.1: padding with no length", [put(1), frame(DATA, PADDED, 1)], "FRAME_SIZE"],
    ["6.2: headers on stream 0", [put(0)], "PROTOCOL"],
    ["6.2: padding that reaches into the priority", [frame(HEADERS, PADDED | HAS_PRIORITY, 1, [1], "12345")], "PROTOCOL"],
    ["6.2: a priority cut short", [frame(HEADERS, HAS_PRIORITY, 1, "abc")], "FRAME_SIZE"],
    ["6.3: a priority for stream 0", [frame(PRIORITY, 0, 0, "12345")], "PROTOCOL"],
    ["6.3: a priority of four bytes", [frame(PRIORITY, 0, 1, "1234")], "FRAME_SIZE"],
    ["6.4: a reset of stream 0", [cancel(0)], "PROTOCOL"],
    ["6.4: a short reset", [put(1), frame(RST_STREAM, 0, 1, "x")], "FRAME_SIZE"],
    ["6.5: settings on a stream", [frame(SETTINGS, 0, 1)], "PROTOCOL"],
    ["6.5: half a setting", [frame(SETTINGS, 0, 0, "abc")], "FRAME_SIZE"],
    ["6.5: an acknowledgement with settings", [frame(SETTINGS, ACK, 0, "abcdef")], "FRAME_SIZE"],
    ["6.5.2: push set to 2", [setting(2, 2)], "PROTOCOL"],
    ["6.5.2: an initial window of 2 GiB", [setting(4, 2 ** 31)], "FLOW_CONTROL"],
    ["6.5.2: a frame size under 16 KiB", [setting(5, 2 ** 14 - 1)], "PROTOCOL"],
    ["6.5.2: a frame size of 16 MiB", [setting(5, 2 ** 24)], "PROTOCOL"],
    ["6.7: a short ping", [frame(PING, 0, 0, "1234")], "FRAME_SIZE"],
    ["6.7: a ping on a stream", [frame(PING, 0, 1, "12345678")], "PROTOCOL"],
    ["6.8: a GOAWAY on a stream", [frame(GOAWAY, 0, 1, Buffer.alloc(8))], "PROTOCOL"],
    ["6.8: a short GOAWAY", [frame(GOAWAY, 0, 0, "x")], "FRAME_SIZE"],
    ["6.9: a window update of three bytes", [frame(raw.WINDOW_UPDATE, 0, 0, "123")], "FRAME_SIZE"],
    ["6.9: a window that grows by nothing", [windowUpdate(0, 0)], "PROTOCOL"],
    ["6.9.1: a window that overflows", [windowUpdate(0, 2 ** 31 - 1)], "FLOW_CONTROL"],
    ["6.9.2: a setting that overflows a window", [put(1), windowUpdate(1, 2 ** 30), setting(4, 2 ** 30)], "FLOW_CONTROL"],
    ["6.10: a continuation of nothing", [frame(CONTINUATION, END_HEADERS, 1)], "PROTOCOL"],
    ["6.10: a continuation of a finished block", [put(1), frame(CONTINUATION, END_HEADERS, 1)], "PROTOCOL"],
    ["6.10: a continuation of another stream", [frame(HEADERS, 0, 1), frame(CONTINUATION, 0, 3)], "PROTOCOL"],
    ["8.4: a push", [put(1), frame(raw.PUSH_PROMISE, END_HEADERS, 1, uint32(2))], "PROTOCOL"],
    ["10.5.1: a header block without end", [continued(1, Buffer.alloc(2 ** 17 + 1))], "CALM"],
    ["HPACK 2.3.3: an index past both tables", [probe(1, [0xbe])], "COMPRESSION"],
    ["HPACK 2.3.3: a name past both tables", [probe(1, [0x7e], text("x"))], "COMPRESSION"],
    ["HPACK 4.2: a resize after a header", [probe(1, [0x20])], "COMPRESSION"],
    ["HPACK 4.3: an entry that a resize evicted", [probe(1, [0x40], text("a"), text("b")), block(3, [0x20], PROBE, [0xbe])], "COMPRESSION"],
    ["HPACK 4.4: an entry too large to be kept", [probe(1, [0x40], text("a"), text("b".repeat(4064)), [0xbe])], "COMPRESSION"],
    ["HPACK 5.1: a number without end", [probe(1, Array(9).fill(0xff))], "COMPRESSION"],
    ["HPACK 5.2: a string that is cut short", [probe(1, [0, 1, 97, 5, 98])], "COMPRESSION"],
    ["HPACK 5.2: a whole byte of padding", [probe(1, [0, 1, 97, 0x82, 0x1f, 0xff])], "COMPRESSION"],
    ["HPACK 5.2: padding of zeros", [probe(1, [0, 1, 97, 0x81, 0x18])], "COMPRESSION"],
    ["HPACK 5.2: the end-of-string code", [probe(1, [0, 1, 97, 0x84, 255, 255, 255, 255])], "COMPRESSION"],
    ["HPACK 6.1: the index 0", [probe(1, [0x80])], "COMPRESSION"],
    ["HPACK 6.3: a table of 4,097 bytes", [block(1, [0x3f, 0xe2, 0x1f], PROBE)], "COMPRESSION"],
  ])("%s", async (_, frames, code) => {
    const outcome = await converse([START, ...frames]);
    expect(outcome).toMatchObject({ errors: [`connection: ${code}`], goesOn: false, vertices: 0 });
  });

  test("6.8: with the last stream that may have been served", async () => {
    const { frames } = await converse([START, probe(1), probe(7), body(0)]);
    expect(frames.at(-1).payload.readUInt32BE(0)).toBe(7);
  });
});

describe("the stream is reset, and the connection goes on", () => {
  const LENGTH = "content-length";
  // prettier-ignore
  test.each([
    ["5.1: data after the end", [NO_WINDOW, probe(1), body(1)], "STREAM_CLOSED"],
    ["5.1: trailers after the end", [NO_WINDOW, probe(1), only("a", "b")], "STREAM_CLOSED"],
    ["6.9: a window that grows by nothing", [put(1), windowUpdate(1, 0), body(1)], "PROTOCOL"],
    ["6.9.1: a window that overflows", [put(1), windowUpdate(1, 2 ** 31 - 1), body(1)], "FLOW_CONTROL"],
    ["8.1: trailers that do not end it", [put(1), body(1, 0), frame(HEADERS, END_HEADERS, 1)], "PROTOCOL"],
    ["8.1: trailers with a path", [put(1), body(1, 0), only(":path", "/")], "PROTOCOL"],
    ["8.1.1: a length and no body", [probe(1, fields(LENGTH, "2"))], "PROTOCOL"],
    ["8.1.1: a short body", [put(1, LENGTH, "4"), body(1)], "PROTOCOL"],
    ["8.1.1: a long body", [put(1, LENGTH, "2"), body(1, 0)], "PROTOCOL"],
    ["8.1.1: trailers before the whole body", [put(1, LENGTH, "4"), body(1, 0), only("a", "b")], "PROTOCOL"],
    ["8.1.1: two lengths", [put(1, LENGTH, "3", LENGTH, "4"), body(1)], "PROTOCOL"],
    ["8.1.1: a length with a sign", [put(1, LENGTH, "+3"), body(1)], "PROTOCOL"],
    ["8.2.1: a capital in a name", [put(1, "Origin", "x"), body(1)], "PROTOCOL"],
    ["8.2.1: a colon in a name", [put(1, "a:b", "x"), body(1)], "PROTOCOL"],
    ["8.2.1: an empty name", [put(1, "", "x"), body(1)], "PROTOCOL"],
    ["8.2.1: a line break in a value", [put(1, "a", "b\r\nc: d"), body(1)], "PROTOCOL"],
    ["8.2.1: a zero byte in a trailer", [put(1), body(1, 0), only("a", "\0")], "PROTOCOL"],
    ["8.2.2: a header of HTTP/1.1", [put(1, "transfer-encoding", "chunked"), body(1)], "PROTOCOL"],
    ["8.2.2: a trailer of HTTP/1.1", [put(1), body(1, 0), only("connection", "close")], "PROTOCOL"],
    ["8.2.2: te other than trailers", [put(1, "te", "gzip"), body(1)], "PROTOCOL"],
    ["8.3: an unknown pseudo-header", [probe(1, fields(":protocol", "websocket"))], "PROTOCOL"],
    ["8.3: a response's pseudo-header", [probe(1, fields(":status", "200"))], "PROTOCOL"],
    ["8.3: a late pseudo-header", [put(1, ":authority", "localhost"), body(1)], "PROTOCOL"],
    ["8.3: two paths", [probe(1, fields(":path", "/readyz"))], "PROTOCOL"],
    ["8.3.1: no method", [only(":scheme", "http", ":path", "/")], "PROTOCOL"],
    ["8.3.1: no scheme", [only(":method", "GET", ":path", "/")], "PROTOCOL"],
    ["8.3.1: no path", [only(":method", "GET", ":scheme", "http")], "PROTOCOL"],
    ["8.3.1: a method that is no token", [block(1, head("GET /", "/healthz"))], "PROTOCOL"],
    ["8.3.1: a scheme that is none", [only(":method", "GET", ":scheme", "http://", ":path", "/healthz")], "PROTOCOL"],
    ["8.3.1: an empty path", [block(1, head("GET", ""))], "PROTOCOL"],
    ["8.3.1: a path without its slash", [block(1, head("GET", "healthz"))], "PROTOCOL"],
    ["8.3.1: a path with a space", [block(1, head("GET", "/healthz HTTP/1.1"))], "PROTOCOL"],
    ["8.3.1: a star for GET", [block(1, head("GET", "*"))], "PROTOCOL"],
    ["8.3.1: a user in the authority", [probe(1, fields(":authority", "ada@localhost"))], "PROTOCOL"],
    ["8.3.1: two hosts", [probe(1, fields(":authority", "localhost", "host", "other"))], "PROTOCOL"],
    ["8.5: CONNECT with no authority", [only(":method", "CONNECT")], "PROTOCOL"],
    ["8.5: CONNECT with a path", [only(":method", "CONNECT", ":authority", "localhost:1", ":path", "")], "PROTOCOL"],
  ])("%s", async (_, frames, code) => {
    const outcome = await converse([START, ...frames]);
    expect(outcome).toMatchObject({ errors: [`stream 1: ${code}`], goesOn: true, vertices: 0 });
  });

  test("8.2.1: a bad name, again when it is taken from the table", async () => {
    const sent = [START, probe(1, [0x40], text("A"), text("b")), probe(3, [0x7e], text("c"))];
    expect((await converse(sent)).errors).toEqual(["stream 1: PROTOCOL", "stream 3: PROTOCOL"]);
  });

  test("5.1.2: a stream over the limit, whose headers still enter the table", async () => {
    const refused = probe(3, [0x40], text("a"), text("b"));
    const sent = [START, put(1), refused, body(1), probe(5, [0xbe])];
    const outcome = await converse(sent, { maxStreams: 1 });
    expect(outcome).toMatchObject({ errors: ["stream 3: REFUSED"], goesOn: true, vertices: 1 });
  });
});

// prettier-ignore
test.each([
  ["4.1: unknown flags and the reserved bit", [put(1), frame(DATA, 0xf7, 1 + 2 ** 31, KEY_A)]],
  ["5.1: frames that crossed a reset", [put(1), cancel(1), body(1), windowUpdate(1, 1), cancel(1), only("a", "b"), put(3), body(3)]],
  ["5.5: an unknown frame, setting and error code", [frame(99, 0, 0, "?"), setting(99, 1), put(1), frame(RST_STREAM, 0, 1, uint32(99)), put(3), body(3)]],
  ["6.1: padding beyond the declared length", [put(1, "content-length", "3"), frame(DATA, PADDED, 1, [2], KEY_A, [0, 0]), frame(DATA, PADDED | END_STREAM, 1, [1, 0])]],
  ["6.8: a GOAWAY from the client", [put(1), frame(GOAWAY, 0, 0, Buffer.alloc(8)), body(1)]],
  ["6.9.1: the largest windows", [windowUpdate(0, 2 ** 31 - 65_536), setting(4, 2 ** 31 - 1), put(1), body(1)]],
  ["8.1: trailers", [put(1, "te", "trailers"), body(1, 0), only("a", "b")]],
  ["8.3.1: a star for OPTIONS", [block(1, head("OPTIONS", "*")), put(3), body(3)]],
  ["10.5.1: a call after headers that got a 431", [continued(1, bytes(PROBE, fields("a", "b".repeat(2 ** 16)))), put(3), body(3)]],
  ["HPACK 4.2: two resizes", [frame(HEADERS, END_HEADERS, 1, [0x20, 0x3f, 0xe1, 0x1f], PUT), body(1)]],
  ["HPACK 4.4: a name from the entry that it evicts", [probe(1, [0x40], text("a"), text("b".repeat(4000)), [0x7e], text("c".repeat(4000)), [0xbe]), put(3), body(3)]],
])("it is no error: %s", async (_, frames) => {
  const outcome = await converse([START, ...frames]);
  expect(outcome).toMatchObject({ errors: [], goesOn: true, vertices: 1 });
});
