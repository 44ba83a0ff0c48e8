// The built client against a real server process.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { connect } from "@lantern/client";
import { describe, expect, onTestFinished, test } from "vitest";
import { finished } from "../support/cli.js";
import { startServerProcess } from "../support/server-process.js";
import { relayTo } from "./relay.js";

const MEGABYTE = 1_000_000;

async function serverProcess(flags = [], port = 0) {
  const server = await startServerProcess([...flags, "--port", String(port)]);
  onTestFinished(() => server.stop("SIGKILL"));
  return server;
}

describe.each(["grpc", "connect"])("over %s", (protocol) => {
  function open(address, options) {
    const db = connect(address, { protocol, timeout: "2m", ...options });
    onTestFinished(() => db.close());
    return db;
  }

  test("large answers and large requests leave their neighbours alone", async () => {
    const db = open((await serverProcess()).address);
    await db.putVertex("large", new Uint8Array(MEGABYTE).fill(7));
    const sizes = [];
    for (let i = 0; i < 50; i++) {
      sizes.push(db.getVertex("large").then(({ value }) => value.length));
      await new Promise(setImmediate);
    }
    // Together, these are more than the server puts in one answer.
    for (let i = 0; i < 80; i++)
      sizes.push(db.getVertex("large").then(({ value }) => value.length));
    expect(await db.getVertex("small")).toBeUndefined();
    expect(await Promise.all(sizes)).toEqual(Array(130).fill(MEGABYTE));

    const vertices = Array.from({ length: 20 }, (_, i) => ({
      key: `v${i}`,
      value: new Uint8Array(MEGABYTE),
    }));
    const calls = [db.addEdge("a", "b"), db.putVertices(vertices), db.addEdge("a", "b")];
    expect(await Promise.allSettled(calls)).toMatchObject([
      { value: 1 },
      {
        reason: {
          name: "LanternError",
          code: "RESOURCE_EXHAUSTED",
          message: expect.stringContaining("maxRequestBytes"),
        },
      },
      { value: 2 },
    ]);
    await Promise.all(vertices.map(({ key, value }) => db.putVertex(key, value)));
    expect(await db.stats()).toMatchObject({ vertices: 23 });
  });

  test("a write whose answer is lost is applied once, and answered on its retry", async () => {
    const server = await serverProcess();
    const [relay, direct] = [await relayTo(server.port), open(server.address)];
    const db = open(relay.address);
    await db.addEdge("a", "b");
    relay.onAnswer = () => {};
    const write = db.addEdge("a", "b").catch((error) => error);
    await expect
      .poll(() => direct.getEdge("a", "b"), { timeout: 60_000 })
      .toMatchObject({ weight: 2 });
    relay.cut();
    relay.onAnswer = undefined;
    expect(await write).toBe(2);
    expect(await db.getEdge("a", "b")).toMatchObject({ weight: 2 });
  });

  test("when the server is killed mid-call, the call settles and the next one works", async () => {
    const server = await serverProcess();
    const db = open(server.address, { retries: 1 });
    const patient = open(server.address, { retries: Infinity });
    await Promise.all([db.addEdge("a", "b"), patient.stats()]);
    server.child.kill("SIGSTOP");
    const write = db.addEdge("a", "b").catch((error) => error);
    const read = patient.getEdge("a", "b");
    await new Promise(setImmediate);
    await server.stop("SIGKILL");
    expect(await write).toMatchObject({ code: "UNAVAILABLE" });
    await expect(db.getEdge("a", "b")).rejects.toThrow(`cannot reach ${server.address}`);

    await serverProcess([], server.port);
    expect(await read).toBeUndefined();
    expect(await db.addEdge("a", "b")).toBe(1);
  });

  test("a token opens the door, and a role is checked for each call", async () => {
    const [reader, writer] = ["r", "w"].map((letter) => letter.repeat(32));
    const { address } = await serverProcess(["--read-tokens", reader, "--write-tokens", writer]);
    await expect(open(address).addEdge("a", "b")).rejects.toMatchObject({
      name: "LanternError",
      code: "UNAUTHENTICATED",
    });
    expect(await open(address, { token: () => writer }).addEdge("a", "b")).toBe(1);
    const db = open(address, { token: reader });
    expect(await Promise.allSettled([db.addEdge("a", "b"), db.getEdge("a", "b")])).toMatchObject([
      { reason: { code: "PERMISSION_DENIED" } },
      { value: { weight: 1 } },
    ]);
  });
});

test("an idle client does not hold up the server's shutdown, nor lose its next write", async () => {
  const server = await serverProcess(["--shutdown-timeout-seconds", "600"]);
  const db = connect(server.address, { retries: Infinity, timeout: "2m" });
  await db.stats();
  expect(await server.stop("SIGTERM")).toBe(0);
  const write = db.addEdge("a", "b");
  await serverProcess([], server.port);
  expect(await write).toBe(1);
  await db.close();
});

test("a process waits for its calls, and exits once its client is idle", async () => {
  const server = await serverProcess();

  const program = `
    import { connect } from "@lantern/client";
    const db = connect("${server.address}", { timeout: "never" });
    connect("${server.address}");
    await db.addEdge("a", "b");
    console.log("idle");
    for await (const _ of process.stdin);
    db.addEdge("a", "b").then((weight) => console.log(String(weight)));
    console.error("called");`;
  const child = spawn(process.execPath, ["--input-type=module", "-e", program], {
    cwd: import.meta.dirname,
  });
  onTestFinished(() => void child.kill());
  const result = finished(child);
  await once(child.stdout, "data");
  server.child.kill("SIGSTOP");
  child.stdin.end();
  await once(child.stderr, "data");
  await new Promise((done) => setTimeout(done, 200));
  server.child.kill("SIGCONT");
  expect(await result).toMatchObject({ status: 0, stdout: "idle\n2\n" });
});
