import { type LanternClient, connect } from "@lantern/client";
import { Redis } from "ioredis";
import { checkAgreement } from "../harness/agreement.js";
import { type EdgeList, type WeightedEdge, inChunks } from "../harness/edge-list.js";
import { type Peer, startLantern, startRedis } from "../harness/processes.js";
import { seededRandom } from "../harness/random.js";
import { type RedisWalk, loadRedis } from "./redis-walk.js";

export const QUERY = { step: 2, k: 10 };
export const IN_FLIGHT = 64;

/** Lantern and Redis, each with a client and the same graph. */
export interface Setting extends EdgeList {
  server: Peer;
  db: LanternClient;
  /** Takes the loads that write, so that the others go on reading what Redis has. */
  twin: { server: Peer; db: LanternClient };
  redis: Redis;
  redisWalk: RedisWalk;
  /** For each seed, an edge of its neighbourhood, so that a write to it lands among the reads. */
  touched: WeightedEdge[];
  close(): Promise<void>;
}

export async function openSetting(graph: EdgeList): Promise<Setting> {
  const [{ server, db }, twin] = [await loadLantern(graph), await loadLantern(graph)];
  const redisServer = await startRedis();
  const redis = new Redis({
    host: "127.0.0.1",
    port: redisServer.port,
    enableAutoPipelining: true,
  });
  const redisWalk = await loadRedis(redis, graph.edges, QUERY.step, QUERY.k);
  const ours = async (seed: string): Promise<WeightedEdge[]> =>
    (await db.illuminate(seed, QUERY)).edges;
  await checkAgreement("Redis", graph.seeds, ours, redisWalk.walk);

  const random = seededRandom(4);
  const touched: WeightedEdge[] = [];
  for (const seeds of inChunks(graph.seeds, 1000)) {
    for (const edges of await Promise.all(seeds.map(ours)))
      touched.push(edges[Math.floor(random() * edges.length)]);
  }
  async function close(): Promise<void> {
    await Promise.all([db.close(), twin.db.close(), redis.quit()]);
    await Promise.all([server.stop(), twin.server.stop(), redisServer.stop()]);
  }
  return { ...graph, server, db, twin, redis, redisWalk, touched, close };
}

async function loadLantern({ edges }: EdgeList): Promise<Setting["twin"]> {
  const server = await startLantern();
  const db = connect(server.address);
  for (const chunk of inChunks(edges, 100_000)) await db.putEdges(chunk);
  return { server, db };
}
