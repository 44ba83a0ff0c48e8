// Watches over real connections and processes.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { connect } from "@lantern/client";
import { createServer } from "@lantern/server";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { finished } from "../support/cli.js";
import { startServerProcess } from "../support/server-process.js";
import { relayTo } from "./relay.js";

const until = (check) => vi.waitFor(check, { timeout: 60_000, interval: 10 });

async function serve(options = {}) {
  const server = await createServer({ port: 0, ...options });
  onTestFinished(() => server.close());
  return server;
}

function runScript(source) {
  const child = spawn(process.execPath, ["--input-type=module", "-e", source], {
    cwd: import.meta.dirname,
  });
  onTestFinished(() => void child.kill());
  return child;
}

describe.each(["grpc", "connect"])("over %s", (protocol) => {
  function open(address, options?) {
    const db = connect(address, { protocol, timeout: "2m", ...options });
    onTestFinished(() => db.close());
    return db;
  }

  test("a cut connection loses and repeats nothing", async () => {
    const server = await serve();
    const relay = await relayTo(server.port);
    const writer = open(server.url);
    const watch = open(relay.address).watch();
    await watch.ready;
    for (let n = 1; n <= 4; n++) {
      relay.cut();
      await writer.putVertex("k", n);
      expect((await watch.next()).value).toMatchObject({ sequence: n, vertex: { value: n } });
    }
  });

  test("a restart is reported, though the new server has the same sequence numbers", async () => {
    const first = await serve();
    const watch = open(first.url, { retries: 8 }).watch();
    await watch.ready;
    await first.close();
    const db = open((await serve({ port: first.port })).url);
    await db.watch().ready;
    await db.putVertex("k", 1);
    await expect(watch.next()).rejects.toMatchObject({ code: "OUT_OF_RANGE" });
  });

  test("a watch is among the routines until it leaves", async () => {
    const db = open((await serve({ maxWatchers: 1 })).url);
    const watching = async () =>
      (await db.serverInfo()).routines.filter(({ tags }) => tags.includes("watch"));
    const watch = db.watch();
    await watch.ready;
    expect(await watching()).toMatchObject([{ id: "watch-1", state: "running" }]);
    watch.close();
    await until(async () => expect(await watching()).toEqual([]));
    await db.watch().ready;
  });

  test("a reader that stalls holds up no write, sees no gap, and is told", async () => {
    const server = await serve({ maxHistoryBytes: 2 ** 20 });
    const db = open(server.url);
    const watch = db.watch();
    await watch.ready;
    for (let n = 0; n < 400; n++) await db.putVertex("k", new Uint8Array(100_000));
    let count = 0;
    const readAll = async () => {
      for await (const { sequence } of watch) expect(sequence).toBe(++count);
    };
    await expect(readAll()).rejects.toMatchObject({ code: "RESOURCE_EXHAUSTED" });
  });

  test("a watch keeps the process alive, and leaving it lets the process exit", async () => {
    const server = await serve();
    const child = runScript(`
      import { connect } from "@lantern/client";
      const watch = connect("${server.url}", { protocol: "${protocol}" }).watch();
      await watch.ready;
      console.log("ready");
      for await (const { vertex } of watch) { console.log(vertex.key); break; }`);
    const ended = finished(child);
    await once(child.stdout, "data");
    await open(server.url).putVertex("last", 1);
    expect(await ended).toEqual({ status: 0, stdout: "ready\nlast\n", stderr: "" });
  });

  test("SIGTERM does not wait for an open watch or an idle connection", async () => {
    const server = await startServerProcess(["--shutdown-timeout-seconds", "3600"]);
    onTestFinished(() => server.stop("SIGKILL"));
    await open(server.address).stats();
    const watch = open(server.address, { retries: 0 }).watch();
    await watch.ready;
    const failure = watch.next().catch(({ code }) => code);
    expect(await server.stop()).toBe(0);
    expect(await failure).toBe("UNAVAILABLE");
  });
});

test("an embedded watch keeps the process alive for an expiry, and no longer", async () => {
  const child = runScript(`
    import { Lantern } from "@lantern/core";
    const db = new Lantern();
    db.watch();
    const watch = db.watch({ kinds: ["expire"] });
    db.putVertex("k", "last", { ttl: "1s" });
    console.log((await watch.next()).value.vertex.value);`);
  expect(await finished(child)).toEqual({ status: 0, stdout: "last\n", stderr: "" });
});
