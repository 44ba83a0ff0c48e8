import { connect, type LanternClient, type ServerInfo } from "@lantern/client";
import { once } from "node:events";
import { setTimeout } from "node:timers/promises";
import { type Peer, startLantern } from "../harness/processes.js";
import { against, figure, printTable } from "../harness/report.js";
import { percentile } from "../harness/statistics.js";
import { EDGES_PER_VERTEX, keyOf, syntheticEdges } from "../harness/synthetic-edges.js";

const MiB = 2 ** 20;
const FILLER = new Uint8Array(MiB / 4);

/** A restart is timed at its worst: after SIGKILL, with nearly enough journal for a snapshot. */
export async function largeGraph(directory: string, quick: boolean): Promise<void> {
  const edgeCount = quick ? 200_000 : 10_000_000;
  const dueBytes = quick ? MiB : 32 * MiB;
  const start = (snapshotAfterBytes: number): Promise<Peer> =>
    startLantern(["--data-dir", directory, "--snapshot-after-bytes", `${snapshotAfterBytes}`]);

  let server = await start(dueBytes);
  let db = connect(server.address, { timeout: "never" });
  let writing: Promise<unknown> | undefined;
  for (const edges of syntheticEdges(edgeCount)) {
    const previous = writing;
    writing = db.addEdges(edges);
    await previous;
  }
  await writing;
  while (isSnapshotting(await db.serverInfo())) await setTimeout(50);
  const { edges } = await db.stats();

  const pauses = await probeSnapshot(server, db, edgeCount / EDGES_PER_VERTEX);
  const { snapshotBytes } = (await db.serverInfo()).journal;

  async function restart(): Promise<number> {
    const expected = (await db.stats()).edges;
    await db.close();
    server.child.kill("SIGKILL");
    await once(server.child, "exit");
    const startedAtMs = performance.now();
    server = await start(dueBytes);
    db = connect(server.address);
    if ((await db.stats()).edges !== expected) throw new Error("the restart lost edges");
    return (performance.now() - startedAtMs) / 1000;
  }
  const fromSnapshot = await restart();

  let replayed = 0;
  for (const chunk of syntheticEdges(edgeCount)) {
    const { journalBytes } = (await db.serverInfo()).journal;
    if (journalBytes > Math.max(dueBytes, snapshotBytes / 4) - MiB / 2) break;
    await db.putEdges(chunk);
    replayed += chunk.length;
  }
  const withJournal = await restart();
  await db.close();
  await server.stop();

  const longest = (times: number[]): number => times.reduce((a, b) => Math.max(a, b));
  printTable(
    `Snapshot and restart with ${figure(edges)} edges`,
    ["Measure", "Result"],
    [
      ["Snapshot size", `${figure(snapshotBytes / MiB)} MiB`],
      ["Snapshot time, while serving", `${figure(pauses.durationMs / 1000)} s`],
      ["Longest read meanwhile", against(longest(pauses.readsMs), { atMost: 50 }, " ms")],
      ["Longest write meanwhile", against(longest(pauses.writesMs), { atMost: 50 }, " ms")],
      ["99th percentile of those reads", `${figure(percentile(pauses.readsMs, 0.99))} ms`],
      ["Restart from the snapshot", against(fromSnapshot, { atMost: 10 }, " s")],
      [
        `Restart with ${figure(replayed)} more in the journal`,
        against(withJournal, { atMost: 10 }, " s"),
      ],
    ],
  );
}

function isSnapshotting({ routines }: ServerInfo): boolean {
  return routines.some(({ tags }) => tags.includes("snapshot"));
}

/** Times one call after another, from just before a snapshot begins until it has ended. */
async function probeSnapshot(
  server: Peer,
  db: LanternClient,
  vertexCount: number,
): Promise<{ readsMs: number[]; writesMs: number[]; durationMs: number }> {
  let isOver = false;
  let startedAtMs = Infinity;
  async function probe(
    call: (client: LanternClient, key: string) => Promise<unknown>,
  ): Promise<number[]> {
    const client = connect(server.address);
    const calls: { endedAtMs: number; tookMs: number }[] = [];
    for (let turn = 0; !isOver; turn++) {
      const sentAtMs = performance.now();
      await call(client, keyOf((turn * 7919) % vertexCount));
      calls.push({ endedAtMs: performance.now(), tookMs: performance.now() - sentAtMs });
    }
    await client.close();
    return calls.filter(({ endedAtMs }) => endedAtMs >= startedAtMs).map(({ tookMs }) => tookMs);
  }
  const reads = probe((client, key) => client.getEdge(key, keyOf(0)));
  const writes = probe((client, key) => client.addEdge(key, keyOf(0)));
  await setTimeout(300);
  do {
    startedAtMs = performance.now();
    await db.putVertex("filler", FILLER);
  } while (!isSnapshotting(await db.serverInfo()));
  while (isSnapshotting(await db.serverInfo())) await setTimeout(20);
  const durationMs = performance.now() - startedAtMs;
  isOver = true;
  return { readsMs: await reads, writesMs: await writes, durationMs };
}
