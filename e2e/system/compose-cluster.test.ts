// Runs the services of deploy/compose.cluster.yaml as processes on loopback, with the file's own
// arguments and variables, and uses that cluster through the client and the command.
import { connect } from "@lantern/client";
import { spawn } from "node:child_process";
import { randomBytes } from "node:crypto";
import { once } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import { createServer } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, beforeAll, expect, onTestFinished, test } from "vitest";
import { runLantern } from "../support/cli.js";
import { readDeployFile, SECRET } from "../support/deploy-files.js";
import { startServerProcess } from "../support/server-process.js";

const [{ services }] = readDeployFile("compose.cluster.yaml");
const NATS = ["nats-1", "nats-2", "nats-3"];
const NODES = ["lantern-1", "lantern-2", "lantern-3"];
const PATIENTLY = { timeout: 60_000, interval: 200 };
const folder = mkdtempSync(join(tmpdir(), "lantern-compose-"));
/** The port on loopback for each "service:port". */
const ports = {};
const natsServers = [];
let nodes = [];

async function assignPorts() {
  const names = NATS.flatMap((name) => [4222, 6222, 8222].map((port) => `${name}:${port}`));
  const holders = names.map(() => createServer().listen(0, "127.0.0.1"));
  await Promise.all(holders.map((holder) => once(holder, "listening")));
  names.forEach((name, index) => (ports[name] = holders[index].address().port));
  await Promise.all(holders.map((holder) => once(holder.close(), "close")));
}

const onLoopback = (text, service) =>
  text
    .replace(/(?:0\.0\.0\.0|127\.0\.0\.1):(\d222)/, `${service}:$1`)
    .replace(/nats-\d:\d222/g, (name) => `127.0.0.1:${ports[name]}`)
    .replace(/(?<=port=)\d222$/, (port) => ports[`${service}:${port}`])
    .replace(/=\/data$/, `=${join(folder, service)}`);

const statusAt = (url) => fetch(url).then(({ status }) => status, String);

async function startNats(name) {
  const { command, healthcheck } = services[name];
  const args = ["--addr=127.0.0.1", ...command.map((word) => onLoopback(word, name))];
  // Debian installs it where only root's PATH looks.
  const env = { PATH: `${process.env.PATH}:/usr/sbin` };
  const child = spawn("nats-server", args, { env, stdio: "ignore" });
  await once(child, "spawn").catch((cause) => {
    throw new Error("this test needs nats-server: apt-get install nats-server", { cause });
  });
  natsServers.push({ child, exited: once(child, "exit") });
  return onLoopback(healthcheck.test.at(-1), name);
}

async function untilOk(url) {
  while ((await statusAt(url)) !== 200) await new Promise((done) => setTimeout(done, 100));
}

async function startNode(name) {
  const { command, environment } = services[name];
  const env = { ...environment, LANTERN_NATS: onLoopback(environment.LANTERN_NATS, name) };
  const node = await startServerProcess(command, env);
  await untilOk(`${node.url}/readyz`);
  return node;
}

beforeAll(async () => {
  await assignPorts();
  await Promise.all((await Promise.all(NATS.map(startNats))).map(untilOk));
  nodes = await Promise.all(NODES.map(startNode));
});

afterAll(async () => {
  await Promise.all(nodes.map((node) => node.stop("SIGKILL")));
  for (const { child } of natsServers) child.kill("SIGKILL");
  await Promise.all(natsServers.map(({ exited }) => exited));
  rmSync(folder, { recursive: true });
});

function open(some, options) {
  const addresses = some.map(({ address }) => address);
  const db = connect(addresses, { token: SECRET, timeout: "1m", retries: Infinity, ...options });
  onTestFinished(() => db.close());
  return db;
}

function lantern(...args) {
  const LANTERN_HOST = nodes.map(({ address }) => address).join();
  return runLantern(args, { env: { LANTERN_HOST, LANTERN_TOKEN: SECRET } });
}

test.each(["grpc", "connect"])(
  "over %s, reads on every node see what they must",
  async (protocol) => {
    const db = open(nodes, { protocol });
    const others = nodes.map((node) => open([node], { protocol, consistency: "strong" }));
    for (let weight = 1; weight <= 10; weight++) {
      await db.addEdge(protocol, "b");
      // Enough for several batches side by side, which go to different nodes.
      const own = Array.from({ length: 1600 }, () => db.getEdge(protocol, "b"));
      const edges = await Promise.all([...own, ...others.map((one) => one.getEdge(protocol, "b"))]);
      expect(new Set(edges.map((edge) => edge?.weight))).toEqual(new Set([weight]));
    }
  },
);

test("a backup and a restore in several pieces go through the list of nodes", async () => {
  const db = open(nodes);
  await db.putVertex("large", randomBytes(900_000));
  const pieces = [];
  for await (const piece of db.backup()) pieces.push(piece);
  await db.deleteVertex("large");
  await db.restore(pieces);
  for (const node of nodes) {
    const { value } = await open([node]).getVertex("large", { consistency: "strong" });
    expect(value.length).toBe(900_000);
  }
});

test("cluster status shows three members with one digest", async () => {
  const db = open(nodes);
  await expect.poll(async () => (await db.clusterStatus()).members.length, PATIENTLY).toBe(3);
  const { status, stdout, stderr } = await lantern("cluster", "status", "-o", "json");
  expect(status, stderr).toBe(0);
  const { cluster, natsLeader, members } = JSON.parse(stdout);
  expect([cluster, NATS.includes(natsLeader)]).toEqual(["lantern", true]);
  const { digest } = members[0];
  expect(digest).toMatch(/^\w{16,}$/);
  expect(members).toMatchObject(NODES.map((name) => ({ name, digest })));
});

test("writes count once and in order while the node in use is paused, and then killed", async () => {
  const db = open(nodes);
  const weights = [];
  for (const signal of ["SIGSTOP", "SIGKILL"]) {
    const { child } = nodes[NODES.indexOf((await db.clusterStatus()).node)];
    for (let round = 0; round < 10; round++) {
      const writes = Array.from({ length: 10 }, () => db.addEdge("x", "y"));
      if (round === 5) setImmediate(() => child.kill(signal));
      weights.push(...(await Promise.all(writes)));
    }
    // It may now pass on a write that has been made elsewhere since.
    child.kill("SIGCONT");
  }
  expect(weights).toEqual(Array.from({ length: 200 }, (_, index) => index + 1));
  expect(await db.getEdge("x", "y", { consistency: "strong" })).toMatchObject({ weight: 200 });
});

test("a watch whose node has gone carries on at another", async () => {
  const db = open(nodes);
  const { node } = await db.clusterStatus();
  const watch = db.watch();
  await watch.ready;
  await db.putVertex("before", 1);
  expect((await watch.next()).value).toMatchObject({ sequence: 1, vertex: { key: "before" } });
  await nodes[NODES.indexOf(node)].stop("SIGKILL");
  await db.putVertex("after", 1);
  expect((await watch.next()).value).toMatchObject({ sequence: 2, vertex: { key: "after" } });
});

test("without a quorum, strong reads fail, and cluster status still lists the members", async () => {
  for (const { child } of natsServers.slice(1)) child.kill("SIGKILL");
  await Promise.all(natsServers.slice(1).map(({ exited }) => exited));
  const { status, stdout, stderr } = await lantern("cluster", "status");
  expect([status, stderr]).toEqual([1, expect.stringContaining("the digests cannot be taken")]);
  expect(stdout).toMatch(/^NODE .*\nlantern-\d /m);
  const [db, strong] = [open(nodes, { retries: 0 }), { consistency: "strong" }];
  const reads = [db.getVertex("a", strong), db.docs("t").get("a", strong)];
  const refused = { reason: { code: "UNAVAILABLE" } };
  expect(await Promise.allSettled(reads)).toMatchObject([refused, refused]);
});
