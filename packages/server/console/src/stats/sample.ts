import type { HalfLife, ServerInfo, Stats } from "@lantern/client";
import { db } from "../data/server.js";

export interface Sample {
  stats: Stats;
  halfLives: HalfLife[];
  server: ServerInfo;
  /** Since the sample before. The console's own calls count. */
  callsPerSecond: number | undefined;
}

export async function takeSample(before: Sample | undefined, signal: AbortSignal): Promise<Sample> {
  const [stats, halfLives, server] = await Promise.all([
    db.stats({ signal }),
    db.halfLives({ signal }),
    db.serverInfo({ signal }),
  ]);
  return { stats, halfLives, server, callsPerSecond: before && callRate(before.server, server) };
}

function callRate(before: ServerInfo, after: ServerInfo): number | undefined {
  const elapsedMs = after.uptimeMs - before.uptimeMs;
  const calls = after.calls - before.calls;
  // Otherwise the server has restarted.
  return elapsedMs > 0 && calls >= 0 ? Math.round((1000 * calls) / elapsedMs) : undefined;
}
