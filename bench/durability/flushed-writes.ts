import { connect } from "@lantern/client";
import { Redis } from "ioredis";
import { join } from "node:path";
import { startLantern, startRedis } from "../harness/processes.js";
import { against, printTable } from "../harness/report.js";
import { keyOf } from "../harness/synthetic-edges.js";
import { concurrently, takeTurns } from "../harness/throughput.js";

const IN_FLIGHT = [1, 64, 512];

const tailOf = (turn: number): string => keyOf(turn % 9973);
const headOf = (turn: number): string => keyOf(turn % 10_007);

/** Both servers answer a write only after its flush. Redis keeps no deadlines and no in-edges. */
export async function flushedWrites(directory: string, quick: boolean): Promise<void> {
  const appendOnly = ["--appendonly", "yes", "--appendfsync", "always"];
  const redisServer = await startRedis(["--dir", directory, ...appendOnly]);
  const server = await startLantern(["--data-dir", join(directory, "lantern")]);
  const redis = new Redis(redisServer.port, "127.0.0.1", { enableAutoPipelining: true });
  const db = connect(server.address);

  const rows = [];
  for (const inFlight of IN_FLIGHT) {
    const loads = {
      ours: concurrently(inFlight, (turn) => db.addEdge(tailOf(turn), headOf(turn))),
      theirs: concurrently(inFlight, (turn) => redis.zincrby(tailOf(turn), 1, headOf(turn))),
    };
    const { ours, theirs } = await takeTurns(loads, quick);
    const ratio = against(ours.perSecond / theirs.perSecond, { atLeast: 1 });
    rows.push([inFlight, ours.perSecond, ours.p99Ms, theirs.perSecond, theirs.p99Ms, ratio]);
  }
  printTable(
    "Durable addEdge through the client, and ZINCRBY with appendfsync always",
    ["In flight", "Lantern /s", "p99 ms", "Redis /s", "p99 ms", "Ratio"],
    rows.map(([inFlight, ...rest]) => [String(inFlight), ...rest]),
  );
  redis.disconnect();
  await db.close();
  await Promise.all([server.stop(), redisServer.stop()]);
}
