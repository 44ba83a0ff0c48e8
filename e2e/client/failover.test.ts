// Several addresses, against real server processes. Relays to one server stand for nodes that share
// their state, so that a test can cut the way to one and still count what was applied.
import { connect } from "@lantern/client";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { runLantern } from "../support/cli.js";
import { startServerProcess } from "../support/server-process.js";
import { relayTo } from "./relay.js";

async function serverProcess() {
  const server = await startServerProcess();
  onTestFinished(() => server.stop("SIGKILL"));
  return server;
}

/** Two servers that share nothing, each with its own name under the key "name". */
async function twoServers() {
  const servers = await Promise.all([serverProcess(), serverProcess()]);
  for (const [index, { address }] of servers.entries()) {
    const db = connect(address);
    await db.putVertex("name", "ab"[index]);
    await db.close();
  }
  return servers;
}

describe.each(["grpc", "connect"])("over %s", (protocol) => {
  /** A client that prefers the nodes in the order given. */
  async function open(nodes, options) {
    const random = vi.spyOn(Math, "random").mockReturnValue(0.999);
    const addresses = nodes.map(({ address }) => address);
    const db = connect(addresses, { protocol, timeout: "1m", failoverMs: 60_000, ...options });
    onTestFinished(() => db.close());
    await db.serverInfo().finally(() => random.mockRestore());
    return db;
  }
  const nameOf = async (db) => (await db.getVertex("name"))?.value;

  test("a write whose answer is lost counts once on the next node, and keeps its place", async () => {
    const server = await serverProcess();
    const relays = [await relayTo(server.port), await relayTo(server.port)];
    const [db, direct] = [await open(relays), await open([server])];
    relays[0].onAnswer = () => {};
    const first = db.addEdge("a", "b");
    await expect.poll(() => direct.getEdge("a", "b"), { timeout: 60_000 }).toBeDefined();
    const later = [db.addEdge("a", "b", { weight: 10 }), db.getEdge("a", "b")];
    relays[0].cut();
    expect(await Promise.all([first, ...later])).toMatchObject([1, 11, { weight: 11 }]);
  });

  test("writes under repeated cuts are each applied once, in order", async () => {
    const server = await serverProcess();
    const relays = await Promise.all([0, 1, 2].map(() => relayTo(server.port)));
    const db = await open(relays, { retries: Infinity });
    const weights = [];
    for (let round = 0; round < 12; round++) {
      const relay = relays[round % relays.length];
      relay.onAnswer = () => {
        relay.onAnswer = undefined;
        relay.cut();
      };
      const writes = Array.from({ length: 20 }, () => db.addEdge("a", "b"));
      weights.push(...(await Promise.all(writes)));
    }
    expect(weights).toEqual(Array.from({ length: 240 }, (_, index) => index + 1));
  });

  test("a paused node is left, and used again once it answers", async () => {
    const [a, b] = await twoServers();
    const db = await open([a, b], { failoverMs: 1000 });
    a.child.kill("SIGSTOP");
    expect(await nameOf(db)).toBe("b");
    a.child.kill("SIGCONT");
    await expect.poll(() => nameOf(db), { timeout: 60_000 }).toBe("a");
  });

  test("a node that shuts down fails no call, and with none left the error names each", async () => {
    const [a, b] = await twoServers();
    const db = await open([a, b], { retries: 2 });
    expect(await nameOf(db)).toBe("a");
    const stopped = a.stop();
    while ((await nameOf(db)) === "a");
    expect(await stopped).toBe(0);
    await b.stop("SIGKILL");
    const error = await nameOf(db).catch((error) => error);
    expect(error.code).toBe("UNAVAILABLE");
    for (const { address } of [a, b]) expect(error.message).toContain(`cannot reach ${address}`);
  });

  test("a watch goes on through another node that knows its cursor", async () => {
    const server = await serverProcess();
    const relays = [await relayTo(server.port), await relayTo(server.port)];
    const [db, direct] = [await open(relays), await open([server])];
    const watch = db.watch();
    await watch.ready;
    await direct.putVertex("before", 1);
    relays[0].onAnswer = () => relays[0].cut();
    await direct.putVertex("during", 2);
    await direct.putVertex("after", 3);
    const keys = [];
    for await (const { vertex } of watch)
      if (keys.push(vertex.key) && vertex.key === "after") break;
    expect(keys).toEqual(["before", "during", "after"]);
  });

  test("a watch finds the node that gave its cursor, and says so when that has gone", async () => {
    const [a, b] = await twoServers();
    const [db, onB] = [await open([a, b]), await open([b])];
    const earlier = onB.watch();
    await earlier.ready;
    await onB.putVertex("x", 1);
    const watch = db.watch({ after: earlier.cursor });
    earlier.close();
    expect((await watch.next()).value.vertex.key).toBe("x");
    await b.stop("SIGKILL");
    await expect(watch.next()).rejects.toMatchObject({
      code: "OUT_OF_RANGE",
      message: expect.stringContaining("no node can resume the watch without a gap"),
    });
  });
});

test("the command takes several nodes, and passes over one that is down", async () => {
  const [a, b] = await twoServers();
  await a.stop("SIGKILL");
  const args = [
    "-H",
    `${a.address},${b.address}`,
    "--consistency",
    "strong",
    "get",
    "vertex",
    "name",
  ];
  expect(await runLantern(args)).toMatchObject({ status: 0, stdout: '{"String_":"b"}\n' });
  await b.stop("SIGKILL");
  const { status, stderr } = await runLantern(args);
  expect(status).toBe(1);
  for (const { address } of [a, b]) expect(stderr).toContain(`cannot reach ${address}`);
});
