import fc from "fast-check";
import { once } from "node:events";
import { Duplex } from "node:stream";
import { setTimeout } from "node:timers/promises";
import { expect, test } from "vitest";
import { heldJournal } from "../test-support/held-journal.js";
import {
  closed,
  framed,
  GRAPH,
  grpc,
  http,
  openSocket,
  responseOf,
  startGrpc,
} from "../test-support/raw-http.js";
import { failureOf, testServer, until } from "../test-support/test-server.js";

const EMPTY = framed(Buffer.alloc(0));
const STATS = `${GRAPH}/GetStats`;
const PREFACE = "PRI * HTTP/2.0\r\n\r\nSM\r\n\r\n";

test.each([1, 3, 23])("the HTTP/2 preface may be split after %i bytes", async (at) => {
  const { port, session } = await testServer();
  const socket = await openSocket(port);
  let isFirst = true;
  const splitter = new Duplex({
    read() {},
    async write(chunk, _encoding, done) {
      if (isFirst) await setTimeout(30, socket.write(chunk.subarray(0, at)));
      socket.write(isFirst ? chunk.subarray(at) : chunk);
      isFirst = false;
      done();
    },
  });
  socket.on("data", (chunk) => splitter.push(chunk));
  expect((await grpc(session({ createConnection: () => splitter }), STATS, EMPTY)).code).toBe(0);
});

test("an HTTP/1.1 request that begins like the preface is still HTTP/1.1", async () => {
  const socket = await openSocket((await testServer()).port);
  await setTimeout(30, socket.write("P"));
  socket.write("UT /v1/vertices HTTP/1.1\r\nHost: localhost\r\nContent-Length: 2\r\n\r\n{}");
  expect(String(await once(socket, "data"))).toMatch(/^HTTP\/1.1 200/);
});

test.each([
  ["nothing", ""],
  ["half a preface", PREFACE.slice(0, 9)],
  ["half its headers", "GET /healthz HTTP/1.1\r\nHo"],
])("a client that sends %s holds up nobody, and is dropped", async (_, sent) => {
  const { port, context } = await testServer({ transferTimeoutSeconds: 0.5 });
  const socket = await openSocket(port);
  const gone = closed(socket.resume());
  socket.write(sent);
  expect((await http(port, "GET", "/healthz")).text).toBe("ok\n");
  await gone;
  await until(() => expect(context.load.connections).toBe(0));
});

test("an idle connection is sent GOAWAY, and one with a stream is kept", async () => {
  const { session } = await testServer({ idleTimeoutSeconds: 0.3 });
  const watching = session();
  await once(startGrpc(watching, "/grpc.health.v1.Health/Watch").end(EMPTY), "data");
  await once(session(), "goaway");
  expect((await grpc(watching, STATS, EMPTY)).code).toBe(0);
});

test("maxConnections drops the newcomer, until there is room", async () => {
  const { port, context } = await testServer({ maxConnections: 1 });
  const first = await openSocket(port);
  await closed((await openSocket(port)).resume());
  expect(context.load).toMatchObject({ connections: 1, refusedConnections: 1 });
  first.destroy();
  await until(() => http(port, "GET", "/healthz"));
});

test("maxStreams is announced, so that clients queue the rest", async () => {
  const connection = (await testServer({ maxStreams: 2 })).session();
  const [settings] = await once(connection, "remoteSettings");
  expect(settings.maxConcurrentStreams).toBe(2);
  const answers = await Promise.all(
    Array.from({ length: 9 }, () => grpc(connection, STATS, EMPTY)),
  );
  expect(answers.map(({ code }) => code)).toEqual(Array(9).fill(0));
});

test("random bytes end their own connection and no other", async () => {
  const { port, graph, logs, context, quiet } = await testServer({ transferTimeoutSeconds: 0.5 });
  const settings = "\0\0\0\x04\0\0\0\0\0";
  const post = `POST ${STATS} HTTP/1.1\r\nHost: localhost\r\nTransfer-Encoding: chunked\r\n\r\n`;
  const starts = fc.constantFrom("", PREFACE, PREFACE + settings, "GET /", post);
  const inputs = fc.sample(fc.tuple(starts, fc.uint8Array({ maxLength: 60, size: "max" })), 200);
  const send = async ([start, rest]) => {
    const socket = await openSocket(port);
    await closed(socket.end(Buffer.concat([Buffer.from(start, "latin1"), rest])).resume());
  };
  await Promise.all(inputs.map(send));
  await until(() => expect(context.load.connections).toBe(0));
  await quiet();
  expect((await graph.getStats({})).edges).toBe(0);
  expect(logs.filter(({ level }) => level === "error")).toEqual([]);
});

test("a silent client is pinged, and kept while it answers", async () => {
  const connection = (await testServer({ transferTimeoutSeconds: 0.2 })).session();
  for (let round = 0; round < 4; round++) await once(connection, "ping");
  expect((await grpc(connection, STATS, EMPTY)).code).toBe(0);
});

test("closing finishes calls, ends streams, and waits for no idle connection", async () => {
  const { create, waiting } = heldJournal();
  const parts = await testServer({ shutdownTimeoutSeconds: Infinity }, { journal: create });
  const { server, port, session, graph } = parts;
  await openSocket(port);
  await grpc(session(), STATS, EMPTY);
  const keptAlive = await openSocket(port);
  keptAlive.write("GET /healthz HTTP/1.1\r\nHost: localhost\r\n\r\n");
  await once(keptAlive, "data");
  const watch = startGrpc(session(), "/grpc.health.v1.Health/Watch").end(EMPTY);
  const watched = responseOf(watch);
  await once(watch, "data");
  const write = graph.putVertex({ key: "a" });
  await until(() => expect(waiting).toHaveLength(1));

  const closing = server.close();
  const { code, body } = await watched;
  const [serving, notServing] = [1, 2].map((status) => framed(Buffer.from([8, status])));
  expect([code, body]).toEqual([14, Buffer.concat([serving, notServing])]);
  waiting[0].apply();
  expect((await write).written).toBe(true);
  await closing;
  await expect(openSocket(port)).rejects.toThrow("ECONNREFUSED");
});

test("closing cuts off what has not finished by the shutdown timeout", async () => {
  const { create, waiting } = heldJournal();
  const { server, graph, logs } = await testServer({}, { journal: create });
  const failure = failureOf(graph.putVertex({ key: "a" }));
  await until(() => expect(waiting).toHaveLength(1));
  await server.close();
  await failure;
  expect(logs).toContainEqual(expect.objectContaining({ level: "warn", calls: 1 }));
});

test("a port in use is an error that says what to do", async () => {
  const { port } = await testServer();
  await expect(testServer({ port })).rejects.toThrow(/in use; choose another with --port/);
});
