import { once } from "node:events";
import { constants } from "node:http2";
import { createServer } from "node:net";
import { describe, expect, onTestFinished, test } from "vitest";
import { connect, UncertainWriteError } from "../index.js";
import { failureOf, frame, GRPC_HEADERS, scriptedServer } from "../test-support/scripted-server.js";

const firstTime = (fault) => (batch, index) => (index === 0 ? fault(batch) : batch.answer());

describe.each([
  ["resets the stream", ({ stream }) => stream.close(constants.NGHTTP2_INTERNAL_ERROR)],
  ["closes the stream with no answer", ({ stream }) => stream.close()],
  ["drops the connection", ({ stream }) => stream.session.destroy()],
  [
    "fails the connection",
    ({ stream }) => stream.session.destroy(constants.NGHTTP2_REFUSED_STREAM),
  ],
  [
    "stops half way through its answer",
    ({ stream }) => {
      stream.respond(GRPC_HEADERS);
      stream.end(Buffer.from([0, 0, 0, 0, 9, 1]));
    },
  ],
  ["says UNAVAILABLE", (batch) => batch.fail(14, "going away")],
  [
    "is a proxy with nothing behind it",
    ({ stream }) => {
      stream.respond({ ":status": 502 });
      stream.end("<h1>Bad gateway</h1>");
    },
  ],
])("when the server %s", (_, fault) => {
  test("a read is tried again", async () => {
    const server = await scriptedServer(firstTime(fault));
    expect(await server.connect().getVertex("a")).toMatchObject({ key: "a" });
    expect(server.seen()).toEqual([["a"], ["a"]]);
  });

  test("a write is tried again under the same key", async () => {
    const server = await scriptedServer(firstTime(fault));
    const db = server.connect();
    const calls = [db.getVertex("before"), db.addEdge("w", "b"), db.getVertex("after")];
    expect(await Promise.all(calls)).toMatchObject([{ key: "before" }, 1, { key: "after" }]);
    expect(await db.addEdge("next", "b")).toBe(1);
    const [first, retry, next] = server.batches.map(({ request }) => request);
    expect(first.firstSentAfterMs).toBeUndefined();
    expect(retry).toEqual({ ...first, firstSentAfterMs: 0 });
    expect(next.idempotencyKey).not.toBe(first.idempotencyKey);
  });

  test("a write that is not tried again is uncertain", async () => {
    const server = await scriptedServer(firstTime(fault));
    const error = await failureOf(server.connect({ retries: 0 }).addEdge("w", "b"));
    expect(error).toBeInstanceOf(UncertainWriteError);
    expect(error.message).toContain("may have been applied");
    expect(server.seen()).toEqual([["w"]]);
  });
});

describe("after a write that may have been applied", () => {
  const cutThen = (retry) => (batch, index) => (index === 0 ? batch.stream.close() : retry(batch));

  test("a read that came before it fails if it was, since the read could now see it", async () => {
    const db = (
      await scriptedServer(cutThen((batch) => batch.answer({ replayed: true })))
    ).connect();
    const calls = [db.getVertex("before"), db.addEdge("w", "b"), db.getVertex("after")];
    expect(await Promise.allSettled(calls)).toMatchObject([
      { reason: { name: "LanternError", code: "UNAVAILABLE" } },
      { value: 1 },
      { value: { key: "after" } },
    ]);
  });

  test.each([
    ["the request is refused", (batch) => batch.fail(16, "who?")],
    ["it is too large", (batch) => batch.fail(8, "maxRequestBytes")],
    ["its writes are refused", (batch) => batch.answer()],
  ])("it stays uncertain if on the retry %s", async (_, retry) => {
    const server = await scriptedServer(cutThen(retry));
    const db = server.connect();
    const errors = await Promise.all([1, 2].map((value) => failureOf(db.putVertex("bad", value))));
    for (const error of errors) expect(error).toBeInstanceOf(UncertainWriteError);
    expect(server.batches).toHaveLength(2);
  });

  test("the retry is unchanged though a call was given up, and gives the earlier time", async () => {
    const controller = new AbortController();
    const server = await scriptedServer((batch, index) => {
      if (index !== 1) return batch.answer({ timeMs: 5 + index });
      controller.abort();
      batch.stream.close();
    });
    const db = server.connect();
    await db.getVertex("first");
    const calls = [db.addEdge("gone", "b", { signal: controller.signal }), db.addEdge("kept", "b")];
    expect(await Promise.allSettled(calls)).toMatchObject([
      { reason: { name: "UncertainWriteError" } },
      { value: 1 },
    ]);
    expect(server.batches[2].request).toEqual({
      ...server.batches[1].request,
      firstSentAfterMs: 5,
    });
  });
});

test("a write on a refused stream is sent again", async () => {
  const server = await scriptedServer(
    firstTime(({ stream }) => stream.close(constants.NGHTTP2_REFUSED_STREAM)),
  );
  expect(await server.connect().addEdge("a", "b")).toBe(1);
  expect(server.seen()).toEqual([["a"], ["a"]]);
});

test.each([constants.NGHTTP2_NO_ERROR, constants.NGHTTP2_ENHANCE_YOUR_CALM])(
  "a write past the last stream of a GOAWAY with code %i is sent again, on a new connection",
  async (code) => {
    const server = await scriptedServer((batch, index) =>
      index === 1 ? batch.stream.session.goaway(code, 1) : batch.answer(),
    );
    const db = server.connect();
    await db.addEdge("a", "b");
    expect(await db.addEdge("c", "d")).toBe(1);
    expect(server.seen()).toEqual([["a"], ["c"], ["c"]]);
    expect(server.sessions).toHaveLength(2);
  },
);

test("a call under way when the server starts to drain still gets its answer", async () => {
  const server = await scriptedServer((batch) => {
    batch.stream.session.close();
    setTimeout(batch.answer, 10);
  });
  const db = server.connect();
  expect([await db.addEdge("a", "b"), await db.addEdge("c", "d")]).toEqual([1, 1]);
  expect(server.seen()).toEqual([["a"], ["c"]]);
});

test("retries are counted", async () => {
  const server = await scriptedServer((batch) => batch.fail(14, "très occupé"));
  await expect(server.connect({ retries: 1 }).getVertex("a")).rejects.toThrow("très occupé");
  expect(server.batches).toHaveLength(2);
});

test("a write that was turned down is neither repeated nor uncertain", async () => {
  const server = await scriptedServer((batch) => batch.fail(16, "who?"));
  const error = await failureOf(server.connect().addEdge("a", "b"));
  expect(error).toMatchObject({ name: "LanternError", code: "UNAUTHENTICATED", message: "who?" });
  expect(server.batches).toHaveLength(1);
});

test.each([
  ["is not protobuf", frame(Uint8Array.of(0x0a, 9))],
  ["has too few results", frame(Uint8Array.of())],
  ["is for another method", frame(Uint8Array.of(0x0a, 2, 0x12, 0))],
  ["is missing", Buffer.alloc(0)],
  ["is compressed", Buffer.from([1, 0, 0, 0, 0])],
  ["claims to be 4 GB", Buffer.from([0, 255, 255, 255, 255])],
])("an answer that %s is INTERNAL", async (_, bytes) => {
  const db = (await scriptedServer(firstTime((batch) => batch.send(bytes)))).connect();
  expect(await failureOf(db.addEdge("a", "b"))).toMatchObject({
    name: "UncertainWriteError",
    code: "INTERNAL",
  });
  expect(await db.addEdge("a", "b")).toBe(1);
});

describe("with no Lantern server at the address", () => {
  async function listen(onSocket) {
    const server = createServer((socket) => onSocket(socket.on("error", () => {}).resume()));
    await once(server.listen(0, "127.0.0.1"), "listening");
    onTestFinished(() => void server.close());
    return { server, address: `127.0.0.1:${server.address().port}` };
  }

  test.each(["grpc", "connect"])(
    "a refused %s connection fails every call, for certain",
    async (protocol) => {
      const { server, address } = await listen();
      await once(server.close(), "close");
      const db = connect(address, { protocol, retries: Infinity });
      const calls = Array.from({ length: 5000 }, () => failureOf(db.addEdge("a", "b")));
      const errors = new Set(await Promise.all(calls));
      for (const error of errors) {
        expect(error).toMatchObject({ name: "LanternError", code: "UNAVAILABLE" });
        expect(error.message).toContain(`cannot reach ${address}`);
      }
    },
  );

  test.each([
    ["speaks HTTP/1.1", (socket) => socket.end("HTTP/1.1 400 Bad Request\r\n\r\n")],
    ["hangs up", (socket) => socket.end()],
  ])("one that %s is unreachable", async (_, onSocket) => {
    const error = await failureOf(connect((await listen(onSocket)).address).addEdge("a", "b"));
    expect(error).toMatchObject({ name: "LanternError", code: "UNAVAILABLE" });
  });

  test("one that says nothing is hung up on once no call waits", async () => {
    const { server, address } = await listen(() => {});
    const hungUp = once(server, "connection").then(
      ([socket]) => new Promise((done) => socket.on("close", done)),
    );
    const controller = new AbortController();
    const call = failureOf(connect(address).addEdge("a", "b", { signal: controller.signal }));
    await once(server, "connection");
    controller.abort();
    expect(await call).toMatchObject({ name: "LanternError", code: "CANCELLED" });
    await hungUp;
  });

  test("one that greets and then goes silent is found out by a ping", async () => {
    const emptySettings = Buffer.from([0, 0, 0, 4, 0, 0, 0, 0, 0]);
    const { address } = await listen((socket) => socket.write(emptySettings));
    const error = await failureOf(connect(address, { keepAliveMs: 20 }).addEdge("a", "b"));
    expect(error).toBeInstanceOf(UncertainWriteError);
    expect(error.message).toContain("did not answer a ping");
  });
});
