// Three NATS servers and three nodes, under concurrent writes, through one fault after another.
import { connect } from "@lantern/client";
import { monitorEventLoopDelay } from "node:perf_hooks";
import { setTimeout } from "node:timers/promises";
import { expect, onTestFinished, test, vi } from "vitest";
import { startServerProcess } from "../../support/server-process.js";
import { linkTo } from "./link.js";
import { reservePorts, startNats } from "./nats-servers.js";
import { clusterStatus, expectOneState, PATIENTLY } from "./status.js";
import { witnessAt } from "./witness.js";

const WRITERS = 6;
const RESUME_MS = 10_000;
/** What we may add to an election, beside a share for how slow the machine is at the time. */
const BEYOND_ELECTION_MS = 1000;
/** Large enough to travel in several parts, so that faults fall between them. */
const BULK_EDGES = 1500;
const BULK_KEY = "k".repeat(200);

test(
  "no fault loses a write, doubles one, or lets a read go back",
  { timeout: 600_000 },
  async () => {
    const nats = await startNats(3);
    onTestFinished(nats.stop);
    const ports = await reservePorts(4);
    const nodes = await Promise.all(
      ports.map((port, index) => nodeOn(nats, port, `node-${index}`)),
    );
    await Promise.all(nodes.slice(0, 3).map((node) => node.start()));

    const addresses = nodes.slice(0, 3).map((node) => node.address);
    // Each begins on its own node, so whichever is harmed, one of them is there.
    const watches = await Promise.all(addresses.map((own) => watchFrom(own, addresses)));
    const load = startLoad(addresses);
    onTestFinished(load.stop);
    const outages = {};
    const settle = async () => {
      await load.everyoneWrites();
      const isCurrent = async (manager) => {
        const { cluster } = await manager.streams.info("LANTERN_lantern");
        return cluster.replicas.filter((replica) => replica.current).length;
      };
      await expect.poll(() => nats.asOperator(isCurrent).catch(() => 0), PATIENTLY).toBe(2);
      for (const node of nodes.slice(0, 3)) {
        await expect.poll(node.isReady, PATIENTLY).toBe(true);
        // A node that is ready may still be catching up from the fault before.
        await using db = connect(node.address, { retries: Infinity, timeout: "2m" });
        await db.getVertex("any", { consistency: "strong" });
      }
    };
    const msToWrite = async () => {
      const startMs = performance.now();
      await load.everyoneWrites();
      return performance.now() - startMs;
    };
    const survive = async (name, harm, mend) => {
      await settle();
      await harm();
      const totalMs = await msToWrite();
      outages[name] = { totalMs: Math.round(totalMs) };
      expect.soft(totalMs, name).toBeLessThan(RESUME_MS);
      await mend();
    };
    // NATS takes a random 4 to 9 s to miss a leader, and may vote twice, so the time counts from then.
    const surviveElection = async (name, harm, mend) => {
      const leader = await streamLeader();
      const witness = await witnessAt(nats.servers.find((server) => server !== leader).url);
      onTestFinished(witness.close);
      const calmMs = Math.max(await msToWrite(), await msToWrite(), await msToWrite());
      const stalls = monitorEventLoopDelay();
      stalls.enable();
      await harm(leader);
      const [electionMs, totalMs] = await Promise.all([witness.msToStore(), msToWrite()]);
      stalls.disable();
      const slownessMs = calmMs + stalls.max / 1e6;
      outages[name] = {
        totalMs: Math.round(totalMs),
        electionMs: Math.round(electionMs),
        slownessMs: Math.round(slownessMs),
      };
      expect.soft(totalMs - electionMs, name).toBeLessThan(BEYOND_ELECTION_MS + 4 * slownessMs);
      await witness.close();
      await mend(leader);
    };
    const streamLeader = async () => {
      await settle();
      const { cluster } = await nats.asOperator((manager) =>
        manager.streams.info("LANTERN_lantern"),
      );
      return nats.servers.find((server) => server.name === cluster.leader);
    };

    await survive("node killed", () => nodes[0].process.stop("SIGKILL"), nodes[0].start);
    await survive(
      "node paused",
      () => nodes[1].signal("SIGSTOP"),
      () => nodes[1].signal("SIGCONT"),
    );
    await survive("node cut off", nodes[2].cut, nodes[2].mend);
    await surviveElection(
      "leader killed",
      (leader) => leader.stop(),
      (leader) => leader.start(),
    );
    await surviveElection(
      "leader paused",
      (leader) => leader.signal("SIGSTOP"),
      (leader) => leader.signal("SIGCONT"),
    );

    await settle();
    await Promise.all(nats.servers.slice(0, 2).map((server) => server.stop()));
    await using lone = connect(nodes[0].address, { retries: 0 });
    const refusal = () =>
      lone.putVertex("during the outage", 1).catch((error) => `${error.code}: ${error.message}`);
    await expect.poll(refusal, PATIENTLY).toMatch(/^UNAVAILABLE.*no quorum.*nothing was written/);
    expect(await lone.getEdge("writer-0", "1")).toMatchObject({ weight: 1 });
    await expect(lone.getEdge("writer-0", "1", { consistency: "strong" })).rejects.toMatchObject({
      code: "UNAVAILABLE",
    });
    await Promise.all(nats.servers.slice(0, 2).map((server) => server.start()));
    await settle();

    const firstKept = () =>
      nats.asOperator(
        async (manager) => (await manager.streams.info("LANTERN_lantern")).state.first_seq,
      );
    await expect.poll(firstKept, PATIENTLY).toBeGreaterThan(1);
    await nodes[3].start();
    expect(nodes[3].process.logs.map((line) => line.msg)).toContain("loaded a snapshot");
    await load.everyoneWrites();
    const history = await load.stop();

    expect(history.violations).toEqual([]);
    expect(history.strongReads).toBeGreaterThan(0);
    const written = history.acknowledged.map((count) =>
      Array.from({ length: count }, (_, index) => index + 1),
    );
    for (const seen of watches) await expect.poll(() => seen, PATIENTLY).toEqual(written);
    for (const node of nodes) {
      await using db = connect(node.address, { consistency: "strong", retries: Infinity });
      for (const [writer, count] of history.acknowledged.entries()) {
        const { edges } = await db.listEdges(`writer-${writer}`, { limit: Infinity });
        expect(edges.map((edge) => edge.weight)).toEqual(Array(count).fill(1));
      }
      const bulk = await db.listEdges("bulk", { limit: Infinity });
      expect(bulk.edges.map((edge) => edge.weight)).toEqual(
        Array(BULK_EDGES).fill(history.bulkWrites),
      );
    }
    await expectOneState(nodes[3].process, 4);
    expect((await clusterStatus(nodes[0].process)).members.map((member) => member.name)).toEqual(
      nodes.map((node) => node.name),
    );
    console.log("Until every writer had written again:", outages);
  },
);

async function nodeOn(nats, port, name) {
  const links = await Promise.all(nats.servers.map((server) => linkTo(server.port)));
  const flags = {
    port,
    "node-name": name,
    nats: links.map((link) => link.url).join(),
    "snapshot-after-bytes": "2MiB",
    "max-staleness-seconds": 600,
  };
  const node = {
    name,
    address: `127.0.0.1:${port}`,
    process: undefined,
    start: async () =>
      void (node.process = await startServerProcess(
        Object.entries(flags).flatMap(([flag, value]) => [`--${flag}`, `${value}`]),
      )),
    signal: (signal) => node.process.child.kill(signal),
    cut: () => links.forEach((link) => link.cut()),
    mend: () => links.forEach((link) => link.mend()),
    isReady: async () =>
      (await clusterStatus(node.process)).members.some(
        (member) => member.name === name && member.ready && !member.failure,
      ),
  };
  onTestFinished(async ({ task }) => {
    if (task.result?.state === "fail") console.log(name, node.process?.logs.slice(-15));
    await node.process?.stop("SIGKILL");
    links.forEach((link) => link.close());
  });
  return node;
}

/** Resolves to the heads that a watch has seen each writer add, which grow from then on. */
async function watchFrom(own, addresses) {
  const random = vi.spyOn(Math, "random").mockReturnValue(0.999);
  const db = connect([own, ...addresses], { retries: Infinity });
  onTestFinished(() => db.close());
  const watch = db.watch({ prefix: "writer-", kinds: ["add"] });
  await watch.ready;
  random.mockRestore();
  const seen = Array.from({ length: WRITERS }, () => []);
  const read = async () => {
    for await (const { edge } of watch) seen[edge.tail.at(-1)].push(Number(edge.head));
  };
  read().catch((error) => seen.push(error.message));
  return seen;
}

/** Each writer adds edges 1, 2, 3… once each, and reads each back. Others check strong reads. */
function startLoad(addresses) {
  const history = {
    acknowledged: Array(WRITERS).fill(0),
    bulkWrites: 0,
    strongReads: 0,
    violations: [],
  };
  const patient = { retries: Infinity, timeout: "3m" };
  let isRunning = true;
  const repeat = async (db, pauseMs, step) => {
    try {
      while (isRunning) await step(db).then(() => setTimeout(pauseMs));
    } catch (error) {
      history.violations.push(`a call failed: ${error.message}`);
    }
    await db.close();
  };
  const check = (holds, what) => holds || history.violations.push(what);

  const writers = history.acknowledged.map((_, writer) =>
    repeat(connect(addresses, patient), 10, async (db) => {
      const head = `${history.acknowledged[writer] + 1}`;
      check(
        (await db.addEdge(`writer-${writer}`, head)) === 1,
        `writer ${writer}'s write ${head} was doubled`,
      );
      history.acknowledged[writer]++;
      check(
        await db.getEdge(`writer-${writer}`, head),
        `writer ${writer} did not read its write ${head}`,
      );
    }),
  );
  const bulk = repeat(connect(addresses, patient), 500, async (db) => {
    await db.addEdges(
      Array.from({ length: BULK_EDGES }, (_, index) => ({ tail: "bulk", head: BULK_KEY + index })),
    );
    history.bulkWrites++;
  });
  const readers = addresses.map((address, writer) =>
    repeat(
      connect(address, { consistency: "strong", retries: 0, timeout: "2s" }),
      10,
      async (db) => {
        const head = `${history.acknowledged[writer]}`;
        const edge = await db.getEdge(`writer-${writer}`, head).catch(() => "refused");
        if (edge === "refused" || head === "0") return;
        history.strongReads++;
        check(edge, `a strong read on ${address} missed write ${head}`);
      },
    ),
  );

  return {
    /** Twice, since a write may have been answered just before a fault. */
    async everyoneWrites() {
      const before = [...history.acknowledged];
      const haveWritten = () =>
        history.violations.length > 0 ||
        history.acknowledged.every((count, writer) => count >= before[writer] + 2);
      await expect.poll(haveWritten, { ...PATIENTLY, interval: 50 }).toBe(true);
      expect(history.violations).toEqual([]);
    },
    async stop() {
      isRunning = false;
      await Promise.all([...writers, bulk, ...readers]);
      return history;
    },
  };
}
