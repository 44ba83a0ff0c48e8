// What a cluster does, and refuses to do, on one real NATS server.
import { connect } from "@lantern/client";
import { createServer } from "@lantern/server";
import { nkeys } from "@nats-io/transport-node";
import { cpSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join as joinPath } from "node:path";
import { describe, expect, onTestFinished, test } from "vitest";
import { credentialFiles } from "../../server/credentials.js";
import { linkTo } from "./link.js";
import { oneNatsServer, post } from "./one-nats-server.js";
import { startNats } from "./nats-servers.js";
import { clusterStatus, expectOneState, PATIENTLY } from "./status.js";

const { nats, newCluster, firstKept } = await oneNatsServer();

test("nodes whose clocks differ reach one state, with decay and expiry", async () => {
  const join = newCluster();
  const nodes = await Promise.all(
    [-5000, 0, 5000].map((skewMs) => join({ clock: () => Date.now() + skewMs })),
  );
  await nodes[0].db.setHalfLife("", "1s");
  for (let round = 0; round < 20; round++) {
    await Promise.all(
      nodes.flatMap(({ db }, index) => [
        db.addEdge("a", `b${round % 3}`, { ttlMs: 1 + 700 * round }),
        db.putVertex(`b${index}`, round, { ttlMs: 900 * round }),
        db.renewVertex("a", { ttl: "8s" }),
      ]),
    );
  }
  await expectOneState(nodes[1], 3);
  expect(await nodes[2].db.halfLives()).toEqual([{ label: "", halfLifeMs: 1000 }]);
});

test("a write far above NATS's payload limit is seen whole or not at all, though checkpoints cut in", async () => {
  const join = newCluster({ snapshotAfterBytes: 1 });
  const [a, b] = [await join(), await join()];
  const keys = Array.from({ length: 6 }, (_, index) => `v${index}`);
  for (let round = 1; round <= 4; round++) {
    let isWritten = false;
    const writing = a.db
      .putVertices(keys.map((key) => ({ key, value: `${round}`.repeat(900_000) })))
      .finally(() => (isWritten = true));
    while (!isWritten)
      expect(new Set((await b.db.getVertices(keys)).map((vertex) => vertex?.value[0])).size).toBe(
        1,
      );
    await writing;
  }
  expect((await b.db.getVertex("v5")).value).toBe("4".repeat(900_000));
  await expectOneState(b, 2);
});

test("a write that is sent again through another node counts once", async () => {
  const join = newCluster();
  const nodes = [await join(), await join()];
  const add = (node) =>
    post(
      node,
      "lantern.v1.GraphService/AddEdge",
      { tail: "a", head: "b" },
      { "idempotency-key": "once" },
    );
  for (const response of await Promise.all(nodes.map(add)))
    expect(await response.json()).toEqual({ weight: 1 });
  expect((await nodes[0].db.getEdge("a", "b")).weight).toBe(1);
});

test("of two nodes that create one document, one wins, and rules bind both", async () => {
  const join = newCluster();
  const nodes = [await join(), await join()];
  const create = (node, gid, attributes) =>
    post(
      node,
      "api.DatabaseService/CreateDoc",
      { ref: { gtype: "item", gid }, attributes },
      { "lantern-consistency": "strong" },
    );
  for (let gid = 0; gid < 10; gid++) {
    const answers = await Promise.all(nodes.map((node, by) => create(node, `${gid}`, { by })));
    expect(answers.map((answer) => answer.status).sort()).toEqual([200, 400]);
    expect((await nodes[0].db.getVertex(`item:${gid}`)).value).toEqual({
      by: answers.findIndex((answer) => answer.ok),
    });
  }
  const constraint = {
    name: "priced",
    gtype: "item",
    expression: "has(this.attributes.price)",
    targetDocs: true,
  };
  await post(nodes[0], "api.DatabaseService/SetConstraints", { constraints: [constraint] });
  expect(await (await create(nodes[1], "free", {})).text()).toContain("priced");
  await expectOneState(nodes[0], 2);
});

test("Graphik's ClusterState shows the members, and their digests if asked", async () => {
  const join = newCluster();
  const [node] = [await join(), await join()];
  const digest = await expectOneState(node, 2);
  const ask = async (headers) =>
    (await post(node, "api.RaftService/ClusterState", {}, headers)).json();
  expect(await ask({})).toMatchObject({
    leader: "nats-0",
    peers: [{ nodeId: "node-0" }, { nodeId: "node-1" }],
    stats: { "lag node-1": expect.any(String) },
  });
  const { stats } = await ask({ "lantern-digests": "true" });
  expect([stats["digest node-0"], stats["digest node-1"]]).toEqual([digest, digest]);
});

test("a channel reaches other nodes, and a subscription ends when its node goes stale", async () => {
  const link = await linkTo(nats.servers[0].port);
  onTestFinished(link.close);
  const join = newCluster();
  const [near, far] = [await join({ nats: [link.url], maxStalenessSeconds: 3 }), await join()];
  const orders = near.db.subscribe("orders");
  await orders.ready;
  await far.db.publish("orders", { total: 4 });
  expect((await orders.next()).value.data).toEqual({ total: 4 });
  link.cut();
  await expect(orders.next()).rejects.toThrow("maxStalenessSeconds is 3");
});

test("a write that a node declined is not uncertain, and the error names the cause", async () => {
  const join = newCluster();
  const { db } = await join();
  await nats.asOperator((manager) => manager.streams.delete(join.stream));
  const session = { consistency: "session" };
  const attempt = () => db.addEdge("a", "b", session).catch((error) => error.message);
  await expect.poll(attempt, PATIENTLY).toMatch(/does not exist\); nothing was written$/);
  const error = await db.publish("orders", {}, session).catch((error) => error);
  expect([error.name, error.code]).toEqual(["LanternError", "UNAVAILABLE"]);
});

test("settings that can never work are refused without a wait", async () => {
  const join = newCluster({ transferTimeoutSeconds: 3600 });
  await expect(join({ natsReplicas: 3 })).rejects.toThrow("give --nats-replicas 1");
  await expect(join({ natsCreds: import.meta.filename })).rejects.toThrow("not a NATS credentials");
});

test("a lone server's backup restores into a cluster, and back", async () => {
  await using lone = await createServer({ port: 0 });
  await using db = connect(lone.url);
  await db.addEdge("a", "b", { weight: 7 });
  const join = newCluster();
  const [a, b] = [await join(), await join()];
  await a.db.putVertex("replaced", 1);
  await expect(a.db.restore([new Uint8Array(99)])).rejects.toMatchObject({
    code: "INVALID_ARGUMENT",
  });
  await a.db.restore(db.backup());
  await b.db.addEdge("a", "b");
  const late = await join();
  expect(await late.db.getVertex("replaced")).toBeUndefined();
  await expectOneState(late, 3);
  await db.restore(late.db.backup());
  expect((await db.getEdge("a", "b")).weight).toBe(8);
});

test("a node that is cut off refuses writes, then reads, and catches up from a snapshot by itself", async () => {
  const link = await linkTo(nats.servers[0].port);
  onTestFinished(link.close);
  const join = newCluster({ snapshotAfterBytes: 1 });
  const [absent, present] = [
    await join({ nats: [link.url], maxStalenessSeconds: 2 }),
    await join(),
  ];
  const { sequence = 0 } = await clusterStatus(present);
  link.cut();
  await expect(absent.db.putVertex("a", 0)).rejects.toMatchObject({ code: "UNAVAILABLE" });
  const read = () =>
    post(absent, "lantern.v1.GraphService/GetVertex", { key: "a" }).then((response) =>
      response.text(),
    );
  await expect.poll(read, PATIENTLY).toContain("maxStalenessSeconds is 2");
  expect((await fetch(`${absent.url}/readyz`)).status).toBe(503);
  await expect
    .poll(() => present.db.putVertex("a", "new").then(() => firstKept(join.stream)), PATIENTLY)
    .toBeGreaterThan(sequence + 3);
  link.mend();
  await expect.poll(read, PATIENTLY).toContain("new");
  await expectOneState(present, 2);
});

test("a node answers only once it has reached the sequence that a call names", async () => {
  const node = await newCluster()();
  const written = await post(node, "lantern.v1.GraphService/PutVertex", { key: "a" });
  const sequence = Number(written.headers.get("lantern-sequence"));
  const read = async (wanted) =>
    (
      await post(
        node,
        "lantern.v1.GraphService/GetStats",
        {},
        { "lantern-min-sequence": `${wanted}` },
      )
    ).status;
  expect(sequence).toBeGreaterThan(0);
  expect([await read(sequence), await read(sequence + 1000), await read("soon")]).toEqual([
    200, 503, 400,
  ]);
});

test("a client outlives a log that is made again", async () => {
  const old = await newCluster()();
  await using db = connect(old.url, { retries: 8 });
  for (let count = 0; count < 20; count++) await db.addEdge("a", "b");
  await old.close();
  await newCluster()({ port: Number(new URL(old.url).port) });
  expect(await db.getEdge("a", "b")).toBeUndefined();
  expect(await db.addEdge("a", "b")).toBe(1);
});

test("a node comes back after NATS has refused its credentials for a while", async () => {
  const flags = ["--auth", "right"];
  const own = await startNats(1, flags);
  onTestFinished(own.stop);
  const [server] = own.servers;
  const link = await linkTo(server.port);
  onTestFinished(link.close);
  const { db } = await newCluster()({ nats: [link.url], natsToken: "right" });
  const restartWith = async (token) => {
    await server.stop();
    flags[1] = token;
    await server.start();
  };
  await restartWith("wrong");
  await expect.poll(() => link.answeredCount(), PATIENTLY).toBeGreaterThan(3);
  await restartWith("right");
  await expect.poll(() => db.putVertex("a", 1).then(() => true), PATIENTLY).toBe(true);
});

const failureOf = async (node) =>
  (await clusterStatus(node)).members.find((member) => member.name === "node-0").failure;

describe("a node stops, and says why,", () => {
  test("at a message that it cannot read", async () => {
    const join = newCluster();
    const node = await join();
    await node.db.putVertex("a", 1);
    await nats.asOperator((_, connection) =>
      connection.request(join.subject, "not a journal message"),
    );
    const reason = /message \d+ of LANTERN_c\d+ cannot be applied: it fails its checksum/;
    await expect.poll(() => failureOf(node), PATIENTLY).toMatch(reason);
    await expect(node.db.getVertex("a", { consistency: "session" })).rejects.toThrow(reason);
    await expect(join()).rejects.toThrow(reason);
  });

  test("when the stream is made again", async () => {
    const join = newCluster();
    const node = await join();
    await node.db.putVertex("a", 1);
    await nats.asOperator((manager) => manager.streams.delete(join.stream));
    await join();
    await expect.poll(() => failureOf(node), PATIENTLY).toContain("was deleted and made again");
  });

  test("when the stream is gone but its snapshots are not", async () => {
    const join = newCluster({ snapshotAfterBytes: 1 });
    const node = await join();
    await expect
      .poll(() => node.db.putVertex("a", 1).then(() => firstKept(join.stream)), PATIENTLY)
      .toBeGreaterThan(1);
    await nats.asOperator((manager) => manager.streams.delete(join.stream));
    await expect(join()).rejects.toMatchObject({ code: "DATA_LOSS" });
  });

  test.each([
    ["stays short", 0, "ends at message"],
    ["grows again", 20, "has another message"],
  ])("when the stream loses its end and %s", async (_, laterWrites, reason) => {
    const own = await startNats(1);
    onTestFinished(own.stop);
    const [server] = own.servers;
    const link = await linkTo(server.port);
    onTestFinished(link.close);
    const join = newCluster({ nats: own.urls });
    const node = await join({ nats: [link.url] });
    const write = ({ db }) =>
      expect
        .poll(
          () =>
            db.putVertex("a", 1).then(
              () => true,
              () => false,
            ),
          PATIENTLY,
        )
        .toBe(true);
    await write(node);
    await server.stop("SIGINT");
    cpSync(server.storeDir, `${server.storeDir}.earlier`, { recursive: true });
    await server.start();
    for (let count = 0; count < 10; count++) await write(node);

    link.cut();
    await server.stop();
    rmSync(server.storeDir, { recursive: true });
    cpSync(`${server.storeDir}.earlier`, server.storeDir, { recursive: true });
    await server.start();
    const other = await join();
    for (let count = 0; count < laterWrites; count++) await write(other);
    link.mend();
    await expect.poll(() => failureOf(node), PATIENTLY).toContain(reason);
  });
});

test("NATS's credentials and TLS", async () => {
  const { certify } = credentialFiles();
  const [theirs, ours] = [certify("localhost"), certify("node")];
  const tls = [
    "--tlsverify",
    "--tlscert",
    theirs.tlsCert,
    "--tlskey",
    theirs.tlsKey,
    "--tlscacert",
    ours.tlsCert,
  ];
  const guarded = await startNats(1, ["--user", "lantern", "--pass", "right", ...tls]);
  onTestFinished(guarded.stop);
  const join = newCluster({
    ...{
      nats: [`tls://localhost:${guarded.servers[0].port}`],
      natsUser: "lantern",
      natsPassword: "right",
    },
    ...{ natsCa: theirs.tlsCert, natsCert: ours.tlsCert, natsKey: ours.tlsKey },
  });
  expect(await (await join()).db.addEdge("a", "b")).toBe(1);
  await expect(join({ natsPassword: "wrong" })).rejects.toThrow("NATS refused the credentials");
  await expect(join({ natsCa: ours.tlsCert, transferTimeoutSeconds: 1 })).rejects.toThrow(
    /cannot connect to NATS.*certificate/,
  );
});

test("a credentials file, however it was saved", async () => {
  const folder = mkdtempSync(joinPath(tmpdir(), "lantern-creds-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const [config, natsCreds] = ["nats.conf", "user.creds"].map((name) => joinPath(folder, name));
  const user = nkeys.createUser();
  writeFileSync(config, `authorization { users = [{ nkey: ${user.getPublicKey()} }] }`);
  const guarded = await startNats(1, ["--config", config]);
  onTestFinished(guarded.stop);
  const block = (name, text) => `-----BEGIN ${name}-----\n${text}\n------END ${name}------\n`;
  const text =
    block("NATS USER JWT", "a.b.c") + block("USER NKEY SEED", Buffer.from(user.getSeed()));
  for (const saved of [text, `\uFEFF${text.replaceAll("\n", "\r\n")}`, text.trimEnd()]) {
    writeFileSync(natsCreds, saved);
    const { db } = await newCluster()({ nats: guarded.urls, natsCreds });
    expect(await db.addEdge("a", "b")).toBe(1);
  }
});
