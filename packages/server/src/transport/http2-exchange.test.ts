import { once } from "node:events";
import { expect, test } from "vitest";
import { framed, GRAPH, grpc, responseOf, startGrpc } from "../test-support/raw-http.js";
import { failureOf, testServer, until } from "../test-support/test-server.js";

const KEY_A = framed(Buffer.from([10, 1, 97]));
const text = (size) => ({ kind: { case: "string", value: "x".repeat(size) } });

function slowAuthenticator() {
  const waiting = [];
  const identify = () =>
    new Promise((resolve) => waiting.push((role) => resolve({ name: "late", role })));
  return { waiting, authenticator: { isOpen: false, identify } };
}

test("HEAD gets the headers of GET, and no body", async () => {
  const connection = (await testServer()).session();
  const ask = (verb) => responseOf(connection.request({ ":method": verb, ":path": "/healthz" }));
  const [get, head] = [await ask("GET"), await ask("HEAD")];
  expect([String(get.body), String(head.body), head.headers["content-length"]]).toEqual([
    "ok\n",
    "",
    "3",
  ]);
  expect(Date.parse(get.headers.date)).not.toBeNaN();
});

test.each([{ headerTableSize: 0 }, { initialWindowSize: 7 }, { maxFrameSize: 2 ** 20 }])(
  "a client may set %o",
  async (settings) => {
    const { session, graph } = await testServer();
    await graph.putVertex({ key: "a", value: text(1000) });
    const connection = session({ settings });
    for (const headerTableSize of [100, 0]) {
      const { code, body } = await grpc(connection, `${GRAPH}/GetVertex`, KEY_A);
      expect([code, body.length > 1000]).toEqual([0, true]);
      connection.settings({ headerTableSize });
    }
  },
);

test("large requests and answers cross on one connection", async () => {
  const { graph, quiet } = await testServer();
  await graph.putVertex({ key: "a", value: text(1_000_000) });
  const vertices = Array.from({ length: 6 }, (_, i) => ({ key: `k${i}`, value: text(1_000_000) }));
  const reads = Array.from({ length: 4 }, () => graph.getVertices({ keys: Array(6).fill("a") }));
  await Promise.all([...reads, ...reads.map(() => graph.putVertices({ vertices }))]);
  expect((await graph.getStats({})).vertices).toBe(7);
  await quiet();
});

test.each(["write", "read"])(
  "until a caller is found to have %s access, only a window is taken",
  async (role) => {
    const { waiting, authenticator } = slowAuthenticator();
    const { graph, context, quiet } = await testServer({}, { authenticator });
    const vertices = ["a", "b", "c"].map((key) => ({ key, value: text(1_000_000) }));
    const put = graph.putVertices({ vertices });
    await until(() => expect(context.load.bufferedBytes).toBe(2 ** 20));
    waiting[0](role);
    if (role === "read") expect((await failureOf(put))[0]).toBe(7);
    else await put;
    expect(context.store.graph.vertices.count).toBe(role === "read" ? 0 : 3);
    await quiet();
  },
);

test("bodies that wait for their callers' admission count towards maxBufferedBytes", async () => {
  const { authenticator } = slowAuthenticator();
  const { session, context } = await testServer({ maxBufferedBytes: 50_000 }, { authenticator });
  const connection = session();
  const body = framed(Buffer.alloc(60_000));
  startGrpc(connection, `${GRAPH}/PutVertex`).end(body);
  await until(() => expect(context.load.bufferedBytes).toBe(body.length));
  expect((await grpc(connection, `${GRAPH}/PutVertex`, body)).code).toBe(8);
  connection.destroy();
  await until(() => expect(context.load.bufferedBytes).toBe(0));
});

test("an answer that is under way when the server stops arrives whole", async () => {
  const { session, graph, server } = await testServer({ shutdownTimeoutSeconds: Infinity });
  await graph.putVertex({ key: "a", value: text(1_000_000) });
  const connection = session();
  const stream = startGrpc(connection, `${GRAPH}/GetVertex`).end(KEY_A);
  await once(stream, "response");
  const closing = server.close();
  await once(connection, "goaway");
  const { code, body } = await responseOf(stream);
  expect([code, body.length > 1_000_000]).toEqual([0, true]);
  await closing;
});

test("probes, which maxCalls lets pass, cannot be held open past it", async () => {
  const { session, context } = await testServer({ maxCalls: 2, transferTimeoutSeconds: Infinity });
  const connection = session();
  const unended = Array.from({ length: 20 }, () =>
    connection.request({ ":path": "/healthz" }, { endStream: false }),
  );
  const answers = await Promise.all(unended.map(responseOf));
  expect(answers.map(({ status }) => status)).toEqual(Array(20).fill(200));
  await until(() => expect(context.load.calls).toBe(2));
});
