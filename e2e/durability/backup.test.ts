import { connect } from "@lantern/client";
import { readdirSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { runLantern } from "../support/cli.js";
import { expectSample, SAMPLE_AGE_MS, writeSample } from "./sample.js";
import { backupOf, eventually, post, scratchDirectory, serve, START_MS } from "./support.js";

const later = START_MS + SAMPLE_AGE_MS;

async function sampleBackup() {
  const { db } = await serve();
  await writeSample(db, "");
  await db.putVertex("large", new Uint8Array(1_000_000));
  return backupOf(db);
}

describe.each(["memory", "disk"])("a server on %s", (kind) => {
  const storage = () => (kind === "disk" ? { dataDir: scratchDirectory() } : {});

  test("has its data replaced by a restore, which ends its watches", async () => {
    const options = { ...storage(), nowMs: later };
    const { db, stop } = await serve(options);
    await db.putVertex("old", 1);
    const watch = db.watch();
    await db.putVertex("old", 2);
    await watch.next();
    const ending = watch.next().catch((error) => error);

    const restored = await db.restore(await sampleBackup());
    expect(restored).toEqual({ asOf: new Date(START_MS), vertices: 18, edges: 4 });
    expect(await ending).toMatchObject({ code: "OUT_OF_RANGE" });
    await expectSample(db, "");
    expect(await db.getVertex("old")).toBeUndefined();

    const next = db.watch().next();
    await db.putVertex("new", 1);
    expect((await next).value).toMatchObject({ vertex: { key: "new" } });
    if (kind === "memory") return;
    await stop();
    const again = await serve(options);
    await expectSample(again.db, "");
    expect(await again.db.getVertices(["old", "new"])).toMatchObject([undefined, { key: "new" }]);
  });

  test("is left as it was by a backup that is bad, too large or abandoned", async () => {
    const good = await sampleBackup();
    const options = storage();
    const { db } = await serve({ ...options, maxMemory: 500_000 });
    await db.putVertex("old", 1);
    const flipped = Buffer.from(good);
    flipped[500_000] ^= 1;
    function* failing() {
      yield good.subarray(0, 100);
      throw new Error("the tape broke");
    }
    for (const [backup, problem] of [
      [flipped, "nothing was changed: the chunk at byte"],
      [good.subarray(0, 300_000), "cut short"],
      [Buffer.from("tail,head\na,b\n"), "does not start as a Lantern snapshot"],
      [Buffer.of(), "it is empty"],
      ["monday.lantern", "must be bytes"],
      [failing(), "the tape broke"],
      [good, "does not fit in memory (maxMemory is 500000)"],
    ]) {
      await expect(db.restore(backup)).rejects.toThrow(problem);
    }
    expect(await db.stats()).toMatchObject({ vertices: 1 });
    if (kind === "disk") expect(readdirSync(options.dataDir).join()).not.toContain("snapshot");
  });
});

test("a restore whose sender goes silent blocks others only until the timeout", async () => {
  const { db, url } = await serve({ transferTimeoutSeconds: 0.5 });
  const backup = await backupOf(db);
  const { restoreId } = await post(url, "AdminService/Restore", {});
  await eventually(() => db.restore(backup).catch(String)).toMatchObject({ vertices: 0 });
  const late = await post(url, "AdminService/Restore", { restoreId, finish: true });
  expect(late).toMatchObject({ code: "not_found" });
});

test("a backup is of its first instant, and those left unread are limited and freed", async () => {
  const { db, url } = await serve();
  const keys = Array.from({ length: 40 }, (_, index) => `v${index}`);
  for (const key of keys) await db.putVertex(key, new Uint8Array(1_000_000));
  const open = () => connect(url).backup()[Symbol.asyncIterator]();
  const [kept, dropped] = [open(), open()];
  const pieces = [(await kept.next()).value];
  await dropped.next();
  await expect(open().next()).rejects.toThrow("2 backups are already under way");
  await dropped.return();
  await db.deleteVertices(keys);
  await eventually(() => backupOf(db).then(Boolean, String)).toBe(true);
  for await (const piece of kept) pieces.push(piece);
  expect(await db.restore(pieces)).toMatchObject({ vertices: 40 });
});

test.each(["grpc", "connect"])("over %s, closing the client fails its backup", async (protocol) => {
  const { db, url } = await serve();
  for (let i = 0; i < 40; i++) await db.putVertex(`v${i}`, new Uint8Array(1_000_000));
  const other = connect(url, { protocol });
  const read = async () => {
    for await (const piece of other.backup()) if (piece) await other.close();
  };
  await expect(read()).rejects.toMatchObject({ name: "LanternError" });
});

test("a restore that is aborted after its last piece is sure to have failed", async () => {
  const { db } = await serve();
  const backup = await backupOf(db);
  const controller = new AbortController();
  function* pieces() {
    yield backup;
    controller.abort();
  }
  const aborted = db.restore(pieces(), { signal: controller.signal });
  await expect(aborted).rejects.toMatchObject({ name: "LanternError", code: "CANCELLED" });
  expect(await db.restore(backup)).toMatchObject({ vertices: 0 });
});

test("an abort does not wait for a source that has stalled", async () => {
  const { db } = await serve();
  const backup = await backupOf(db);
  const controller = new AbortController();
  async function* stalling() {
    yield backup.subarray(0, 10);
    await new Promise(() => setImmediate(() => controller.abort()));
  }
  const aborted = db.restore(stalling(), { signal: controller.signal });
  await expect(aborted).rejects.toMatchObject({ code: "CANCELLED" });
  expect(await db.restore(backup)).toMatchObject({ vertices: 0 });
});

test("the commands move data between servers, for administrators only", async () => {
  const [admin, writer] = ["a", "w"].map((letter) => letter.repeat(32));
  const from = await serve();
  const to = await serve({ adminTokens: [admin], writeTokens: [writer], nowMs: later });
  await writeSample(from.db, "");
  const cwd = scratchDirectory();
  const run = ({ port }, token, ...args) =>
    runLantern(["--port", `${port}`, ...args], { cwd, env: token && { LANTERN_TOKEN: token } });

  expect(await run(from, undefined, "backup", "b.lantern")).toMatchObject({ status: 0 });
  expect(statSync(join(cwd, "b.lantern")).mode & 0o077).toBe(0);
  writeFileSync(join(cwd, "kept"), "earlier");
  expect((await run(to, writer, "backup", "kept")).stderr).toContain("admin");
  expect(readdirSync(cwd).map((name) => statSync(join(cwd, name)).size)[1]).toBe(7);
  expect((await run(to, writer, "restore", "b.lantern")).stderr).toContain("admin");
  expect((await run(to, admin, "restore", "b.lantern")).stdout).toContain("2030-01-01");
  expect((await run(to, admin, "restore", "b.lantern")).stderr).toContain("--replace");
  expect((await run(to, admin, "restore", "none", "--replace")).stderr).toContain("cannot read");
  await expectSample(connect(to.url, { token: writer }), "");
});
