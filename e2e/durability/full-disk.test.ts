// Real refusals by the kernel. Each needs Linux, and the small file system needs root too.
import { connect } from "@lantern/client";
import { execFileSync, spawn, spawnSync } from "node:child_process";
import { closeSync, openSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, onTestFinished, test } from "vitest";
import { cleanEnvironment } from "../support/cli.js";
import { SERVER_BIN, startServerProcess } from "../support/server-process.js";
import { backupOf, eventually, scratchDirectory } from "./support.js";

const VALUE = "x".repeat(50_000);

async function start(dataDir, ...flags) {
  const server = await startServerProcess(["--data-dir", dataDir, ...flags]);
  onTestFinished(() => server.stop("SIGKILL"));
  return { ...server, db: connect(server.url) };
}

/** Returns how many writes were acknowledged first. */
async function writeUntilRefused(db) {
  for (let count = 0; count < 500; count++) {
    const error = await db.putVertex(`v${count}`, VALUE).then(
      () => undefined,
      (thrown) => thrown,
    );
    if (error === undefined) continue;
    expect(error).toMatchObject({ name: "LanternError", code: "RESOURCE_EXHAUSTED" });
    expect(error.message).toContain("disk is full");
    return count;
  }
  expect.unreachable("the disk never filled");
}

async function expectOnlyReadsWork({ db, url }, count) {
  expect(await db.stats()).toMatchObject({ vertices: count });
  expect(await db.getVertex("v0")).toMatchObject({ value: VALUE });
  expect((await db.serverInfo()).journal.failure).toContain("disk is full");
  expect((await backupOf(db)).length).toBeGreaterThan(count * VALUE.length);
  expect((await fetch(`${url}/readyz`)).status).toBe(200);
}

async function expectRecovery(server, dataDir, count) {
  await eventually(() => server.db.addEdge("a", "b").catch(String)).toBe(1);
  await eventually(async () => (await server.db.serverInfo()).journal).toMatchObject({
    failure: undefined,
    queuedEntries: 0,
  });
  await server.stop("SIGKILL");
  expect(await (await start(dataDir)).db.stats()).toMatchObject({ vertices: count + 2, edges: 1 });
}

describe.runIf(spawnSync("prlimit", ["--version"]).status === 0)("with a file size limit", () => {
  const limit = ({ child }, bytes) =>
    execFileSync("prlimit", ["--pid", `${child.pid}`, `--fsize=${bytes}:`]);

  test.each([
    ["the file cannot grow", 1_500_000, "always"],
    ["LMDB's own write fails", 8192, "always"],
    ["not even a manifest can be written", 0, "always"],
    ["writes are flushed in the background", 1_500_000, "background"],
  ])("when %s, writes fail, reads work, and it recovers", async (_, bytes, sync) => {
    const dataDir = scratchDirectory();
    const server = await start(dataDir, "--sync", sync);
    await server.db.putVertex("v0", VALUE);
    limit(server, bytes);
    const count = Math.max(1, await writeUntilRefused(server.db));
    await expect(server.db.putVertex("refused", VALUE)).rejects.toThrow("disk is full");
    await expectOnlyReadsWork(server, count);
    limit(server, "unlimited");
    await expectRecovery(server, dataDir, count);
  });

  test("a log that cannot be written stops nothing, and resumes", async () => {
    const logPath = join(scratchDirectory(), "log");
    const outputs = [logPath, `${logPath}.errors`].map((path) => openSync(path, "w"));
    const flags = ["--port", "0", "--log-level", "debug", "--data-dir", scratchDirectory()];
    const options = { env: cleanEnvironment(), stdio: ["ignore", ...outputs] };
    const child = spawn(process.execPath, [SERVER_BIN, ...flags], options);
    onTestFinished(() => void child.kill("SIGKILL"));
    outputs.forEach((output) => closeSync(output));
    const logged = () => readFileSync(logPath, "utf8");
    await eventually(logged).toContain('"listening"');
    const [, url] = /"url":"(.*?)"/.exec(logged());
    const db = connect(url);
    await db.putVertex("v0", VALUE);

    limit({ child }, 0);
    await expect(db.putVertex("refused", VALUE)).rejects.toThrow("disk is full");
    await expectOnlyReadsWork({ db, url }, 1);
    // More lines than are kept for later.
    const refusals = Array.from({ length: 1000 }, () => db.restore([]).catch(() => {}));
    await Promise.all(refusals);
    limit({ child }, "unlimited");
    await eventually(() => db.addEdge("a", "b").catch(String)).toBe(1);
    await eventually(logged).toContain("writes work again");
    const lines = logged().trimEnd().split("\n");
    expect(lines.map((line) => JSON.parse(line).msg)).toContain("writes are failing");
    expect(lines.length).toBeLessThan(1000);
  });
});

test("on a full file system it serves reads, restarts, and recovers", async ({ skip }) => {
  const disk = scratchDirectory();
  const mounted = spawnSync("mount", ["-t", "tmpfs", "-o", "size=8m", "tmpfs", disk]);
  skip(mounted.status !== 0, "cannot mount a tmpfs");
  onTestFinished(() => void execFileSync("umount", ["--lazy", disk]));
  const [dataDir, ballast] = [join(disk, "data"), join(disk, "ballast")];
  writeFileSync(ballast, Buffer.alloc(6 * 2 ** 20));

  const first = await start(dataDir, "--snapshot-after-bytes", "500KB");
  const count = await writeUntilRefused(first.db);
  expect(await first.db.stats()).toMatchObject({ vertices: count });
  await first.stop("SIGKILL");
  expect(() => writeFileSync(ballast, Buffer.alloc(2 ** 23), { flag: "a" })).toThrow("ENOSPC");

  const second = await start(dataDir);
  await expect(second.db.putVertex("refused", VALUE.repeat(20))).rejects.toThrow("disk is full");
  await expectOnlyReadsWork(second, count);
  rmSync(ballast);
  await expectRecovery(second, dataDir, count);
});
