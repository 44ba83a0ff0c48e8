// Loading an empty server. Redis's input is encoded before the clock starts; ours is not.
import { connect } from "@lantern/client";
import { Redis } from "ioredis";
import { strictEqual } from "node:assert";
import { execFileSync } from "node:child_process";
import { hash } from "node:crypto";
import { type WeightedEdge, inChunks, powerLawVertices } from "../harness/edge-list.js";
import { benchOptions } from "../harness/options.js";
import { startLantern, startRedis } from "../harness/processes.js";
import { against, figure, printTable } from "../harness/report.js";
import { resp } from "../harness/resp.js";
import { median } from "../harness/statistics.js";

const EDGES_PER_CALL = 10_000;
const COUNT_MEMBERS = `
local count = 0
for _, key in ipairs(redis.call("KEYS", "*")) do count = count + redis.call("ZCARD", key) end
return count`;

interface Loaded {
  seconds: number;
  edgeCount: number;
  residentBytes: number;
}

interface Load {
  rowCount: number;
  keys: "short" | "UUID";
  /** Enough that the machine's drift does not decide the median. */
  rounds: number;
}

const LOADS: Load[] = [
  // This is over soon after the new process has compiled its code, and shows that cost.
  { rowCount: 1_000_000, keys: "short", rounds: 9 },
  { rowCount: 5_000_000, keys: "short", rounds: 5 },
  // The store tells short keys apart without reading them, which it cannot do for these.
  { rowCount: 1_000_000, keys: "UUID", rounds: 5 },
];
const KEY_OF = {
  short: (number: number): string => `v${number}`,
  UUID: (number: number): string =>
    hash("md5", `${number}`).replace(/^(.{8})(.{4})(.{4})(.{4})/, "$1-$2-$3-$4-"),
};

const { quick } = benchOptions();
for (const load of LOADS)
  await benchBulkLoad(quick ? { ...load, rowCount: load.rowCount / 20, rounds: 1 } : load);

async function benchBulkLoad({ rowCount, keys: kind, rounds }: Load): Promise<void> {
  const vertex = powerLawVertices(rowCount / 10, 5);
  const keys = Array.from({ length: rowCount / 10 }, (_, number) => KEY_OF[kind](number));
  const edges = Array.from({ length: rowCount }, (_, row) => ({
    tail: keys[vertex()],
    head: keys[vertex()],
    weight: 1 + (row % 5),
  }));

  const byTail = new Map<string, (string | number)[]>();
  for (const { tail, head, weight } of edges) {
    if (!byTail.has(tail)) byTail.set(tail, ["ZADD", tail]);
    byTail.get(tail)!.push(weight, head);
  }
  const commands = encoded(edges.map(({ tail, head, weight }) => ["ZADD", tail, weight, head]));
  const grouped = encoded([...byTail.values()]);

  const contenders = {
    "Lantern, putEdges through the client": () => intoLantern(edges),
    "redis-cli --pipe, a ZADD for each edge": () => intoRedis(commands),
    "redis-cli --pipe, grouped by tail beforehand": () => intoRedis(grouped),
  };
  const runs = Object.values(contenders).map((): Loaded[] => []);
  for (let round = 0; round < rounds; round++) {
    for (const [index, load] of Object.values(contenders).entries()) runs[index].push(await load());
  }
  for (const { edgeCount } of runs.flat()) strictEqual(edgeCount, runs[0][0].edgeCount);

  const rates = runs.map((loads) => rowCount / median(loads.map((load) => load.seconds)));
  const leads = [
    "",
    against(rates[0] / rates[1], { atLeast: 1.5 }),
    `${figure(rates[0] / rates[2])}×`,
  ];
  printTable(
    `Bulk load of ${figure(rowCount)} edges in random order, with ${kind} keys`,
    ["", "edges/s", "Lantern against it", "in single rounds", "server RSS, MB"],
    Object.keys(contenders).map((name, index) => [
      name,
      rates[index],
      leads[index],
      index === 0 ? "" : rangeOfLeads(runs[0], runs[index]),
      runs[index][0].residentBytes / 1e6,
    ]),
  );
}

function rangeOfLeads(ours: Loaded[], theirs: Loaded[]): string {
  const leads = ours.map(({ seconds }, round) => theirs[round].seconds / seconds);
  return `${figure(Math.min(...leads))}× to ${figure(Math.max(...leads))}×`;
}

function encoded(commands: (string | number)[][]): Buffer {
  const chunks = [...inChunks(commands, EDGES_PER_CALL)];
  return Buffer.concat(chunks.map((chunk) => Buffer.from(chunk.map(resp).join(""))));
}

async function intoLantern(edges: WeightedEdge[]): Promise<Loaded> {
  const server = await startLantern();
  const db = connect(server.address);
  await db.stats();
  const startMs = performance.now();
  let previous: Promise<void> | undefined;
  for (const chunk of inChunks(edges, EDGES_PER_CALL)) {
    // One chunk is encoded while the server applies the one before.
    const current = db.putEdges(chunk);
    await previous;
    previous = current;
    await new Promise((resolve) => setImmediate(resolve));
  }
  await previous;
  const seconds = (performance.now() - startMs) / 1000;
  const loaded = {
    seconds,
    edgeCount: (await db.stats()).edges,
    residentBytes: server.residentBytes(),
  };
  await db.close();
  await server.stop();
  return loaded;
}

async function intoRedis(input: Buffer): Promise<Loaded> {
  const server = await startRedis();
  const startMs = performance.now();
  execFileSync("redis-cli", ["-h", "127.0.0.1", "-p", `${server.port}`, "--pipe"], { input });
  const seconds = (performance.now() - startMs) / 1000;
  const residentBytes = server.residentBytes();
  const redis = new Redis({ host: "127.0.0.1", port: server.port });
  const edgeCount = Number(await redis.eval(COUNT_MEMBERS, 0));
  await redis.quit();
  await server.stop();
  return { seconds, edgeCount, residentBytes };
}
