// A restore, where it meets the server's other work. e2e/durability has its own behaviour.
import { expect, test } from "vitest";
import { MemoryJournal } from "../journal/memory-journal.js";
import { http } from "../test-support/raw-http.js";
import { failureOf, START_MS, testServer, until } from "../test-support/test-server.js";

const HOUR_MS = 3_600_000;

async function backupOf(admin) {
  const pieces = [];
  for await (const { data } of admin.backup({})) pieces.push(data);
  return Buffer.concat(pieces);
}

/** Of a server that has the one edge a → b, which lasts an hour. */
async function smallBackup(nowMs = START_MS) {
  const { graph, admin, clock } = await testServer();
  clock.nowMs = nowMs;
  await graph.addEdge({ tail: "a", head: "b", ttlMs: HOUR_MS });
  return { data: await backupOf(admin), finish: true };
}

/** Its restores take the whole backup, and then wait before they read it. */
function slowToRestore() {
  const waiting = [];
  class Slow extends MemoryJournal {
    async restore(backup, options) {
      const pieces = [];
      for await (const piece of backup) pieces.push(piece);
      await new Promise((resolve) => waiting.push(resolve));
      await super.restore(pieces, options);
    }
  }
  return { waiting, journal: (store) => new Slow(store) };
}

test("one whose caller leaves is given up, and does not block the next", async () => {
  const { waiting, journal } = slowToRestore();
  const { admin, graph, context, quiet } = await testServer({}, { journal });
  const leaving = new AbortController();
  const left = failureOf(admin.restore(await smallBackup(), { signal: leaving.signal }));
  await until(() => expect(waiting).toHaveLength(1));
  leaving.abort();
  await left;
  const { meter } = context.endpoints.find(({ name }) => name === "Restore");
  await until(() => expect(meter.calls[1]).toBe(1));
  waiting[0]();
  await quiet();
  expect((await graph.getStats({})).edges).toBe(0);

  const next = admin.restore(await smallBackup());
  await until(() => waiting[1]());
  expect((await next).edges).toBe(1);
});

test("a backup from a clock that is ahead stops time, and the log says so", async () => {
  const { admin, logs } = await testServer();
  await admin.restore(await smallBackup());
  await admin.restore(await smallBackup(START_MS + HOUR_MS));
  expect(logs.filter(({ level }) => level === "warn")).toMatchObject([{ behindMs: HOUR_MS }]);
});

test("the sweep, the metrics and the memory limit follow the restored data", async () => {
  const { admin, graph, port, clock } = await testServer({ maxMemory: 500_000 });
  const value = { kind: { case: "string", value: "x".repeat(600_000) } };
  const edges = async () =>
    /^lantern_edges (\d+)$/m.exec((await http(port, "GET", "/metrics")).text)[1];
  await graph.putVertex({ key: "large", value });
  expect([(await failureOf(graph.putVertex({ key: "c" })))[0], await edges()]).toEqual([8, "0"]);

  await admin.restore(await smallBackup());
  expect(await edges()).toBe("1");
  await graph.putVertex({ key: "large", value });
  expect((await failureOf(graph.putVertex({ key: "c" })))[0]).toBe(8);
  clock.nowMs += HOUR_MS;
  await until(async () => expect(await edges()).toBe("0"));
});

test("a write that the restore undid can be sent again with its key", async () => {
  const { admin, graph } = await testServer();
  const add = async (key) => {
    const headers = { "idempotency-key": key };
    return (await graph.addEdge({ tail: "a", head: "b" }, { headers })).weight;
  };
  await add("kept");
  const data = await backupOf(admin);
  await add("undone");
  await admin.restore({ data, finish: true });
  expect([await add("kept"), await add("undone"), await add("undone")]).toEqual([1, 2, 2]);
  expect((await graph.getEdge({ tail: "a", head: "b" })).edge.weight).toBe(2);
});

test("a backup that is under way stays that of the data before", async () => {
  const { admin, graph } = await testServer();
  const value = { kind: { case: "string", value: "x".repeat(100_000) } };
  await graph.putVertices({ vertices: [..."abcdefghij"].map((key) => ({ key, value })) });
  const pieces = [];
  for await (const { data } of admin.backup({})) {
    if (pieces.push(data) === 1) await admin.restore(await smallBackup());
  }
  const again = await admin.restore({ data: Buffer.concat(pieces), finish: true });
  expect(again).toMatchObject({ vertices: 10, edges: 0 });
});
