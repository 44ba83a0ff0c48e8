import { mkdirSync, readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { startServerProcess } from "../support/server-process.js";
import { expectSample, SAMPLE_AGE_MS, writeSample } from "./sample.js";
import { eventually, filesIn, post, scratchDirectory, serve, START_MS } from "./support.js";

describe.each([
  ["the journal", {}],
  ["snapshots", { snapshotAfterBytes: 1 }],
  ["a journal flushed in the background", { sync: "background" }],
])("from %s", (_, options) => {
  test("everything comes back, less what expired while the server was down", async () => {
    const dataDir = join(scratchDirectory(), "new", "data");
    const first = await serve({ dataDir, ...options });
    await writeSample(first.db, "k".repeat(2000));
    await first.stop();
    const { db, logs } = await serve({ dataDir, nowMs: START_MS + SAMPLE_AGE_MS });
    await expectSample(db, "k".repeat(2000));
    expect(logs.join()).not.toContain("memory only");
  });

  test("a clock that is set backwards revives nothing", async () => {
    const dataDir = scratchDirectory();
    const first = await serve({ dataDir, ...options });
    await first.db.putVertex("brief", 1, { ttl: "1m" });
    await first.db.addEdge("a", "b", { weight: 1, ttl: "1m" });
    await first.db.addEdge("a", "b", { weight: 2, ttl: "1h" });
    first.clock.nowMs += 61_000;
    await first.stop();
    const { db, logs } = await serve({ dataDir, nowMs: START_MS - 86_400_000 });
    expect(await db.getVertex("brief")).toBeUndefined();
    expect(await db.getEdge("a", "b")).toMatchObject({ weight: 2 });
    expect(logs.join()).toContain("the clock is behind");
  });

  test("an idempotency key is remembered with its result", async () => {
    const dataDir = scratchDirectory();
    const add = ({ url }) =>
      post(url, "GraphService/AddEdge", { tail: "a", head: "b" }, { "idempotency-key": "k" });
    const first = await serve({ dataDir, ...options });
    expect(await add(first)).toEqual({ weight: 1 });
    await first.db.addEdge("a", "b");
    await first.stop();
    const second = await serve({ dataDir, nowMs: START_MS + 5000 });
    expect(await add(second)).toEqual({ weight: 1 });
    expect(await second.db.getEdge("a", "b")).toMatchObject({ weight: 2 });
  });
});

test("a snapshot takes the place of the journal, and shows in the metrics", async () => {
  const dataDir = scratchDirectory();
  const { db, url } = await serve({ dataDir, snapshotAfterBytes: 10_000 });
  await db.putVertex("a", "x".repeat(10_000));
  await eventually(() => Object.keys(filesIn(dataDir))).toEqual([
    "manifest",
    "snapshot-000002.lantern",
  ]);
  expect((await db.serverInfo()).journal).toMatchObject({
    ...{ kind: "lmdb", durable: true, sequence: 1, journalBytes: 0, failure: undefined },
    snapshotBytes: filesIn(dataDir)["snapshot-000002.lantern"].length,
  });
  const metrics = await (await fetch(`${url}/metrics`)).text();
  expect(metrics).toContain("lantern_snapshots_total 1\n");
  expect(metrics).toContain("lantern_journal_flushes_total 1\n");
});

test("what a crash left half written is removed, and other files are not", async () => {
  const dataDir = scratchDirectory();
  await (await serve({ dataDir })).stop();
  for (const name of ["snapshot-000007.lantern", "journal-000008.mdb", "manifest.tmp", "notes"]) {
    writeFileSync(join(dataDir, name), "half");
  }
  await (await serve({ dataDir })).stop();
  expect(readdirSync(dataDir)).toEqual(["manifest", "notes"]);
});

describe("a second server on a directory", () => {
  const IN_USE = "another Lantern server is using the data directory";

  test("is refused until the first is killed", async () => {
    const dataDir = join(scratchDirectory(), "a-path-too-long-for-a-socket-".repeat(5));
    mkdirSync(dataDir);
    const first = await startServerProcess(["--data-dir", dataDir]);
    await expect(serve({ dataDir })).rejects.toThrow(IN_USE);
    first.child.kill("SIGSTOP");
    await expect(serve({ dataDir })).rejects.toThrow(IN_USE);
    await first.stop("SIGKILL");
    await (await serve({ dataDir })).stop();
    expect(readdirSync(dataDir)).toEqual(["manifest"]);
  });

  test("never starts along with the first", async () => {
    const dataDir = scratchDirectory();
    const starts = await Promise.allSettled([1, 2, 3, 4].map(() => serve({ dataDir })));
    const refusals = starts.filter(({ reason }) => reason?.message.includes(IN_USE));
    expect(refusals.length).toBeGreaterThanOrEqual(3);
  });
});

test("a data directory that is a file is named", async () => {
  const dataDir = join(scratchDirectory(), "file");
  writeFileSync(dataDir, "");
  await expect(serve({ dataDir })).rejects.toThrow(`cannot use the data directory ${dataDir}`);
});
