import { GraphServiceCodecs, encodeMessage } from "@lantern/core/internal/wire";
import { once } from "node:events";
import { constants } from "node:http2";
import { brotliCompressSync, deflateSync, gzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { heldJournal } from "../test-support/held-journal.js";
import {
  closed,
  framed,
  GRAPH,
  grpc,
  http,
  responseOf,
  startGrpc,
} from "../test-support/raw-http.js";
import { failureOf, testServer, until } from "../test-support/test-server.js";

const PUT = `${GRAPH}/PutVertex`;
const GET = `${GRAPH}/GetVertex`;
const KEY_A = Buffer.from([10, 1, 97]);
const text = (value) => ({ kind: { case: "string", value } });
const putBytes = (size) =>
  encodeMessage(GraphServiceCodecs.putVertex.request, {
    key: "a",
    value: text("x".repeat(size)),
    ifAbsent: false,
  });

describe.each([true, false])("with the direct path %s", (hasDirectPath) => {
  test.each([
    ["no message", Buffer.alloc(0), 12, "no message"],
    ["half a header", Buffer.from([0, 0]), 3, "cut short"],
    ["less than it declares", framed(KEY_A, 0, 9), 3, "cut short"],
    ["two messages", Buffer.concat([framed(KEY_A), framed(KEY_A)]), 12, "more than one"],
    ["unknown flags", framed(KEY_A, 0x80), 3, "unknown flags"],
    ["compression that no header names", framed(KEY_A, 1), 3, "no header says how"],
    ["a length of 4 GiB", framed(KEY_A, 0, 2 ** 32 - 1), 8, "maxRequestBytes"],
    ["a key that is not UTF-8", framed(Buffer.from([10, 1, 0xff])), 3, "UTF-8"],
  ])("a frame with %s is refused, and writes nothing", async (_, body, code, problem) => {
    const { session, graph, quiet } = await testServer({}, { hasDirectPath });
    const answer = await grpc(session(), PUT, body);
    expect(answer).toMatchObject({ code, message: expect.stringContaining(problem) });
    expect((await graph.getStats({})).vertices).toBe(0);
    await quiet();
  });

  test("a request may come a byte at a time", async () => {
    const { session, graph } = await testServer({}, { hasDirectPath });
    const stream = startGrpc(session(), PUT);
    for (const byte of framed(putBytes(20))) {
      await new Promise((resolve) => stream.write(Buffer.from([byte]), resolve));
    }
    expect((await responseOf(stream.end())).code).toBe(0);
    expect((await graph.getVertex({ key: "a" })).vertex.value).toMatchObject(text("x".repeat(20)));
  });

  test("a request that is reset before its end is not served", async () => {
    const { session, graph, context, quiet } = await testServer({}, { hasDirectPath });
    const controller = new AbortController();
    const head = { ":method": "POST", ":path": PUT, "content-type": "application/proto" };
    const stream = session().request(head, { signal: controller.signal });
    stream.on("error", () => {}).write(KEY_A);
    await until(() => expect(context.load.bufferedBytes).toBe(KEY_A.length));
    controller.abort();
    await quiet();
    expect((await graph.getStats({})).vertices).toBe(0);
  });

  test("a deadline ends a write that waits, and tells the journal", async () => {
    const { create, waiting } = heldJournal();
    const { session, quiet } = await testServer({}, { hasDirectPath, journal: create });
    const connection = session();
    await grpc(connection, GET, framed(KEY_A));
    const answer = await grpc(connection, PUT, framed(KEY_A), { "grpc-timeout": "300m" });
    expect(answer.code).toBe(4);
    for (const { options, refuse } of waiting) {
      expect(options.signal.reason.code).toBe("DEADLINE_EXCEEDED");
      refuse(options.signal.reason);
    }
    await quiet();
  });

  test("a call whose deadline has passed is not begun", async () => {
    const { session, graph } = await testServer({}, { hasDirectPath });
    expect((await grpc(session(), PUT, framed(KEY_A), { "grpc-timeout": "1n" })).code).toBe(4);
    expect((await graph.getStats({})).vertices).toBe(0);
  });

  test("a cancelled write counts as load until the journal is done with it", async () => {
    const { create, waiting } = heldJournal();
    const { session, context, quiet } = await testServer({}, { hasDirectPath, journal: create });
    const stream = startGrpc(session(), PUT).end(framed(KEY_A));
    await until(() => expect(waiting).toHaveLength(1));
    stream.close(constants.NGHTTP2_CANCEL);
    await until(() => expect(waiting[0].options.signal.reason?.code).toBe("CANCELLED"));
    expect(context.load.calls).toBe(1);
    waiting[0].apply();
    await quiet();
  });

  test("fifty 1 MB answers share a connection, and a small call follows", async () => {
    const { session, quiet } = await testServer({}, { hasDirectPath });
    const connection = session();
    await grpc(connection, PUT, framed(putBytes(1_000_000)));
    const calls = Array.from({ length: 50 }, () => grpc(connection, GET, framed(KEY_A)));
    calls.push(grpc(connection, `${GRAPH}/GetStats`, framed(Buffer.alloc(0))));
    const answers = await Promise.all(calls);
    expect(answers.map(({ code }) => code)).toEqual(Array(51).fill(0));
    expect(answers.filter(({ body }) => body.length > 1_000_000)).toHaveLength(50);
    await quiet();
  });
});

describe("compression", () => {
  const COMPRESSORS = { gzip: gzipSync, deflate: deflateSync, br: brotliCompressSync };

  test.each(Object.keys(COMPRESSORS))("%s is read, up to the request limit", async (name) => {
    const { session, port, quiet } = await testServer({ maxRequestBytes: 2 ** 16 });
    const [small, bomb] = [1000, 2 ** 20].map((size) => COMPRESSORS[name](putBytes(size)));
    const send = (bytes) => grpc(session(), PUT, framed(bytes, 1), { "grpc-encoding": name });
    expect((await send(small)).code).toBe(0);
    expect(await send(bomb)).toMatchObject({
      code: 8,
      message: expect.stringContaining("maxRequestBytes is 65536"),
    });
    expect((await send(small.subarray(0, 9))).code).toBe(3);
    const headers = { "content-type": "application/proto", "content-encoding": name };
    expect((await http(port, "POST", PUT, { body: bomb, headers })).status).toBe(429);
    expect((await http(port, "PUT", "/v1/vertices", { body: bomb, headers })).status).toBe(429);
    await quiet();
  });

  test("an unknown encoding is answered with the known ones", async () => {
    const { session } = await testServer();
    const answer = await grpc(session(), PUT, framed(KEY_A, 1), { "grpc-encoding": "snappy" });
    expect(answer).toMatchObject({ code: 12, message: expect.stringContaining("gzip") });
  });
});

describe("slow clients", () => {
  test("one that stops sending is told so, and then cut off", async () => {
    const { session, quiet } = await testServer({ transferTimeoutSeconds: 0.3 });
    const stream = startGrpc(session(), PUT);
    stream.write(Buffer.from([0, 0]));
    const { code, message } = await responseOf(stream);
    expect([code, message]).toEqual([4, expect.stringContaining("transferTimeoutSeconds is 0.3")]);
    await quiet();
  });

  test("one that does not take its answer is cut off", async () => {
    const { session, context, quiet } = await testServer({ transferTimeoutSeconds: 1 });
    const put = context.store.plan.putVertex({ key: "a", value: "x".repeat(1_000_000) });
    context.journal.append([put], {});
    const stream = startGrpc(session(), GET).end(framed(KEY_A));
    await closed(stream);
    await quiet();
    expect(stream.rstCode).toBe(constants.NGHTTP2_CANCEL);
  });

  test("answers that nobody takes fill maxBufferedBytes, which small calls pass", async () => {
    const { session, graph } = await testServer({ maxBufferedBytes: 500_000 });
    await graph.putVertex({ key: "a", value: text("x".repeat(600_000)) });
    const stalled = startGrpc(session(), GET).end(framed(KEY_A));
    await once(stalled, "response");
    const full = [8, expect.stringContaining("maxBufferedBytes is 500000")];
    expect(await failureOf(graph.getVertex({ key: "a" }))).toEqual(full);
    expect(await failureOf(graph.putVertex({ key: "b", value: text("x".repeat(1e5)) }))).toEqual(
      full,
    );
    expect((await graph.getStats({})).vertices).toBe(1);
    await closed(stalled.resume());
    await until(() => graph.getVertex({ key: "a" }));
  });
});

test("maxCalls bounds the writes that wait, and probes still pass", async () => {
  const { create, waiting } = heldJournal();
  const { graph, port, quiet } = await testServer({ maxCalls: 2 }, { journal: create });
  const writes = ["a", "b"].map((key) => graph.putVertex({ key }));
  await until(() => expect(waiting).toHaveLength(2));
  const refusal = await failureOf(graph.putVertex({ key: "c" }));
  expect(refusal).toEqual([8, expect.stringContaining("maxCalls is 2")]);
  expect((await http(port, "GET", "/readyz")).status).toBe(200);
  waiting.forEach(({ apply }) => apply());
  await Promise.all(writes);
  await quiet();
});

test("headers over 64 KiB get a 431", async () => {
  const { port } = await testServer();
  const statusFor = async (size) =>
    (await http(port, "GET", "/healthz", { headers: { a: "x".repeat(size) } })).status;
  expect([await statusFor(65_000), await statusFor(65_536)]).toEqual([200, 431]);
});

test("a bug is INTERNAL, with its details only in the log", async () => {
  const { create, waiting } = heldJournal();
  const { graph, logs } = await testServer({}, { journal: create });
  const failure = failureOf(graph.putVertex({ key: "a" }));
  await until(() => waiting[0].refuse(new Error("/secret/path")));
  expect(await failure).toEqual([13, "internal error: the server's log has the details"]);
  expect(logs.find(({ level }) => level === "error").err.message).toBe("/secret/path");
});

test("what is not there is named, in the caller's protocol", async () => {
  const { session, port } = await testServer();
  const unknown = await grpc(session(), `${GRAPH}/Nope`, framed(KEY_A));
  expect(unknown).toMatchObject({ code: 12, message: `there is no method "${GRAPH}/Nope"` });
  expect((await http(port, "GET", "/nope")).json).toMatchObject({ code: 5 });
  expect((await http(port, "GET", GET)).status).toBe(405);
  const headers = { "content-type": "text/plain" };
  expect((await http(port, "POST", PUT, { body: "{}", headers })).status).toBe(415);
});
