// The real server's resident memory, and its pauses as a client feels them.
import { type EdgeInput, type LanternClient, connect } from "@lantern/client";
import { setTimeout } from "node:timers/promises";
import { type Peer, startLantern } from "../harness/processes.js";
import { benchOptions } from "../harness/options.js";
import { against, figure, printTable } from "../harness/report.js";
import { EDGES_PER_CALL, keyOf, syntheticEdges } from "../harness/synthetic-edges.js";

type Row = [measure: string, result: string];

await benchMemory(benchOptions().quick ? 1_000_000 : 10_000_000);

async function benchMemory(edgeCount: number): Promise<void> {
  const { rows, msPerEdge } = await withServer((db, server) => footprint(db, server, edgeCount));
  rows.push(
    ...(await withServer((db, server) => massExpiry(db, server, edgeCount / 2, msPerEdge))),
  );
  rows.push(...(await withServer((db, server) => hubDeletion(db, server, edgeCount / 10))));
  rows.push(await withServer((db, server) => churn(db, server, edgeCount / 50)));
  printTable("Memory and pauses of a server", ["", ""], rows);
}

async function footprint(
  db: LanternClient,
  server: Peer,
  edgeCount: number,
): Promise<{ rows: Row[]; msPerEdge: number }> {
  const startMs = performance.now();
  await load(db, syntheticEdges(edgeCount));
  const msPerEdge = (performance.now() - startMs) / edgeCount;
  const { edges, vertices } = await db.stats();
  const measure = `RSS per edge, just after loading ${figure(edges)} on ${figure(vertices)} vertices`;
  return {
    rows: [[measure, against(server.residentBytes() / edges, { atMost: 64 }, " B")]],
    msPerEdge,
  };
}

async function massExpiry(
  db: LanternClient,
  server: Peer,
  edgeCount: number,
  msPerEdge: number,
): Promise<Row[]> {
  const expiresAt = Date.now() + 1000 + 1.25 * msPerEdge * edgeCount;
  await load(db, syntheticEdges(edgeCount, expiresAt));
  if (Date.now() > expiresAt) throw new Error("the edges began to expire before all were loaded");
  const bytesBefore = server.residentBytes();
  await setTimeout(expiresAt - Date.now() - 200);
  const longestMs = await longestCallUntilEmpty(db);
  const sweptSeconds = (Date.now() - expiresAt) / 1000;
  await load(db, syntheticEdges(edgeCount));
  return [
    [
      `Longest call while ${figure(edgeCount)} edges expire together`,
      against(longestMs, { atMost: 25 }, " ms"),
    ],
    ["Time to free them", `${figure(sweptSeconds)} s`],
    [
      "RSS before, and after loading as many again",
      `${megabytes(bytesBefore)}, ${megabytes(server.residentBytes())}`,
    ],
  ];
}

async function hubDeletion(db: LanternClient, server: Peer, edgeCount: number): Promise<Row[]> {
  function* spokes(): Generator<EdgeInput[]> {
    for (let first = 0; first < edgeCount; first += EDGES_PER_CALL) {
      yield Array.from({ length: EDGES_PER_CALL }, (_, row) => ({
        tail: "hub",
        head: keyOf(first + row),
        weight: row,
      }));
    }
  }
  await load(db, spokes());
  const bytesBefore = server.residentBytes();
  const firstTopMs = await timed(() => db.illuminate("hub"));
  const nextTopMs = await timed(() =>
    Promise.all([db.addEdge("hub", keyOf(1), { weight: 1e6 }), db.illuminate("hub")]),
  );
  const longestMs = Math.max(
    await timed(() => db.deleteVertex("hub")),
    await longestCallUntilEmpty(db),
  );
  await load(db, spokes());
  return [
    [
      `Top ten of a ${figure(edgeCount)}-edge vertex: the first time, then with an add`,
      `${figure(firstTopMs)} ms, ${figure(nextTopMs)} ms`,
    ],
    ["Longest call while that vertex is deleted", against(longestMs, { atMost: 25 }, " ms")],
    [
      "RSS before, and after loading it again",
      `${megabytes(bytesBefore)}, ${megabytes(server.residentBytes())}`,
    ],
  ];
}

/** Every key is new, so vertices turn over too. V8 takes the first TTLs to size its heap. */
async function churn(db: LanternClient, server: Peer, edgesPerTtl: number): Promise<Row> {
  const [ttlMs, ttlCount, callsPerTtl] = [2000, 30, 200];
  const startMs = performance.now();
  const samples: string[] = [];
  for (let call = 1, serial = 0; call <= ttlCount * callsPerTtl; call++) {
    const edges = Array.from({ length: edgesPerTtl / callsPerTtl }, () => ({
      tail: keyOf(serial++ >>> 3),
      head: keyOf((serial >>> 3) + (serial & 7)),
    }));
    await db.addEdges(edges, { ttlMs });
    await setTimeout(Math.max(0, startMs + (call * ttlMs) / callsPerTtl - performance.now()));
    if (call % (2 * callsPerTtl) === 0) samples.push(figure(server.residentBytes() / 1e6));
  }
  return [
    `RSS after every second TTL, with ${figure(edgesPerTtl)} new edges in each TTL`,
    `${samples.join(" ")} MB`,
  ];
}

/** Calls back to back, so the longest is at least the server's longest pause. */
async function longestCallUntilEmpty(db: LanternClient): Promise<number> {
  let longestMs = 0;
  for (let isEmpty = false; !isEmpty;) {
    const callMs = await timed(async () => {
      const { edges, sweepLagMs } = await db.stats();
      isEmpty = edges === 0 && sweepLagMs === 0;
    });
    longestMs = Math.max(longestMs, callMs);
  }
  return longestMs;
}

async function load(db: LanternClient, chunks: Iterable<EdgeInput[]>): Promise<void> {
  for (const chunk of chunks) await db.putEdges(chunk);
}

async function timed(call: () => Promise<unknown>): Promise<number> {
  const startMs = performance.now();
  await call();
  return performance.now() - startMs;
}

async function withServer<T>(measure: (db: LanternClient, server: Peer) => Promise<T>): Promise<T> {
  const server = await startLantern();
  const db = connect(server.address);
  const result = await measure(db, server);
  await db.close();
  await server.stop();
  return result;
}

function megabytes(bytes: number): string {
  return `${figure(bytes / 1e6)} MB`;
}
