// Kills the real server at random moments while clients write and snapshots are taken.
import { connect, UncertainWriteError } from "@lantern/client";
import fc from "fast-check";
import { readdirSync } from "node:fs";
import { setTimeout } from "node:timers/promises";
import { expect, onTestFinished, test } from "vitest";
import { scratchDirectory } from "../durability/support.js";
import { startServerProcess } from "../support/server-process.js";

const KILLS = 50;
const WIDTH = 20;
const heads = Array.from({ length: WIDTH }, (_, index) => `head${index}`);

/** Each round adds 1 to all of a tail's edges in one batch, by single calls or by one bulk call. */
const ROUNDS = {
  calls: (db, tail) => Promise.all(heads.map((head) => db.addEdge(tail, head))),
  bulk: (db, tail) => db.addEdges(heads.map((head) => ({ tail, head }))),
};

async function weightsOf(db, tail) {
  const edges = await Promise.all(heads.map((head) => db.getEdge(tail, head)));
  return [...new Set(edges.map((edge) => edge?.weight ?? 0))];
}

test(
  `after each of ${KILLS} kills no write is lost, doubled or half applied`,
  { timeout: 600_000 },
  async () => {
    const dataDir = scratchDirectory();
    const flags = ["--data-dir", dataDir, "--snapshot-after-bytes", "1"];
    let server = await startServerProcess(flags);
    onTestFinished(() => server.stop("SIGKILL"));
    const { url, port } = server;
    const patient = () => connect(url, { retries: Infinity, timeout: "never" });
    const checker = patient();
    const ballast = Array.from({ length: 5000 }, (_, n) => ({ tail: `t${n % 70}`, head: `h${n}` }));
    await checker.addEdges(ballast);

    // These retry until they are answered, so each answer must be exactly the next count.
    let isRunning = true;
    const acknowledged = { calls: 0, bulk: 0 };
    const retrying = Object.entries(ROUNDS).map(async ([name, round]) => {
      const db = patient();
      while (isRunning) {
        const answers = await round(db, `retrying ${name}`);
        acknowledged[name]++;
        if (name === "calls") expect(answers).toEqual(Array(WIDTH).fill(acknowledged.calls));
      }
    });
    const retried = Promise.all(retrying);
    retried.catch(() => (isRunning = false));

    // These stop at the kill, so that nothing can cover up what it left.
    const stored = { calls: 0, bulk: 0 };
    async function writeUntilKilled(name) {
      const db = connect(url, { retries: 0 });
      for (let least = stored[name]; ; least++) {
        try {
          await ROUNDS[name](db, name);
        } catch (error) {
          expect(error.code).toBe("UNAVAILABLE");
          return { name, least, most: least + Number(error instanceof UncertainWriteError) };
        }
      }
    }

    let killsInSnapshots = 0;
    const delaysMs = fc.sample(fc.noBias(fc.integer({ min: 0, max: 150 })), KILLS);
    for (const [kill, delayMs] of delaysMs.entries()) {
      if (!isRunning) break;
      const writing = Promise.all(Object.keys(ROUNDS).map(writeUntilKilled));
      // Its first write waits for the journal to open, and in every other life it keeps snapshots due.
      const filler = connect(url, { retries: 0 });
      const fill = () => filler.putVertex("filler", new Uint8Array(kill % 2 ? 50_000 : 1));
      await fill();
      const filling = (async () => {
        for (;;) await fill();
      })().catch(({ code }) => code);
      // The clients that retry are backing off, and would miss most of the server's short lives.
      const before = acknowledged.calls;
      while (kill % 4 === 0 && isRunning && acknowledged.calls === before) await setTimeout(5);
      await setTimeout(delayMs);
      await server.stop("SIGKILL");
      const bounds = await writing;
      expect(await filling).toBe("UNAVAILABLE");
      const snapshots = readdirSync(dataDir).filter((name) => name.startsWith("snapshot"));
      if (snapshots.length > 1) killsInSnapshots++;
      server = await startServerProcess([...flags, "--port", `${port}`]);
      const db = connect(url);
      for (const { name, least, most } of bounds) {
        const weights = await weightsOf(db, name);
        expect([[least], [most]]).toContainEqual(weights);
        stored[name] = weights[0];
      }
      await db.close();
    }
    isRunning = false;
    await retried;

    for (const name of Object.keys(ROUNDS)) {
      expect(await weightsOf(checker, `retrying ${name}`)).toEqual([acknowledged[name]]);
      expect(Math.min(acknowledged[name], stored[name])).toBeGreaterThan(0);
    }
    expect(await checker.stats()).toMatchObject({ edges: ballast.length + 4 * WIDTH });
    expect(killsInSnapshots).toBeGreaterThan(0);
    console.log({ acknowledged, stored, killsInSnapshots });
  },
);
