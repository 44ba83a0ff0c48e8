// @lantern/client beside ioredis. Both gather the calls of a tick, and both decode every answer.
import { concurrently, takeTurns } from "../harness/throughput.js";
import { printRates } from "../harness/print-rates.js";
import { IN_FLIGHT, QUERY, type Setting } from "./setting.js";

const WRITES_IN_FLIGHT = 512;
const WITH_TFIDF = { ...QUERY, tfidf: true };
const HALF = { weight: 0.5 };

export async function benchClients(setting: Setting, quick: boolean): Promise<void> {
  const { db, twin, redis, redisWalk, seeds, touched, edges } = setting;
  const seed = (turn: number): string => seeds[turn % seeds.length];
  const readOrWrite = (turn: number): Promise<unknown> => {
    if (turn % 10 < 9) return twin.db.illuminate(seed(turn), QUERY);
    const { tail, head } = touched[(turn - 1) % touched.length];
    return twin.db.addEdge(tail, head, HALF);
  };
  const reads = await takeTurns(
    {
      Lantern: concurrently(IN_FLIGHT, (turn) => db.illuminate(seed(turn), QUERY)),
      "Lantern, TF-IDF": concurrently(IN_FLIGHT, (turn) => db.illuminate(seed(turn), WITH_TFIDF)),
      "Lantern, 1 in 10 a write": concurrently(IN_FLIGHT, readOrWrite),
      "ioredis + Lua": concurrently(IN_FLIGHT, (turn) => redisWalk.walk(seed(turn))),
    },
    quick,
  );
  printRates(`Illuminate through the clients, ${IN_FLIGHT} in flight`, reads, [
    ["Lantern", 2.5, "ioredis + Lua"],
    ["Lantern, TF-IDF", 0.7, "Lantern"],
    ["Lantern, 1 in 10 a write", 0.7, "Lantern"],
  ]);

  // A stride that is prime spreads neighbouring calls over the graph.
  const edgeAt = (turn: number): (typeof edges)[number] => edges[(turn * 7919) % edges.length];
  const writes = await takeTurns(
    {
      "Lantern addEdge": concurrently(WRITES_IN_FLIGHT, (turn) =>
        db.addEdge(edgeAt(turn).tail, edgeAt(turn).head, HALF),
      ),
      "ioredis ZINCRBY": concurrently(WRITES_IN_FLIGHT, (turn) =>
        redis.zincrby(edgeAt(turn).tail, -HALF.weight, edgeAt(turn).head),
      ),
    },
    quick,
  );
  printRates(`Adding to an edge, ${WRITES_IN_FLIGHT} in flight`, writes, [
    ["Lantern addEdge", 1, "ioredis ZINCRBY"],
  ]);

  const alone = await takeTurns(
    {
      "Lantern getEdge": concurrently(1, (turn) =>
        db.getEdge(edgeAt(turn).tail, edgeAt(turn).head),
      ),
      "ioredis ZSCORE": concurrently(1, (turn) =>
        redis.zscore(edgeAt(turn).tail, edgeAt(turn).head),
      ),
      "Lantern illuminate": concurrently(1, (turn) => db.illuminate(seed(turn), QUERY)),
      "ioredis + Lua": concurrently(1, (turn) => redisWalk.walk(seed(turn))),
    },
    quick,
  );
  printRates("One call at a time", alone, []);
}
