import type { ServerInfo, Stats } from "@lantern/client";
import { defineCommand } from "../command.js";
import { durationText } from "../output/durations.js";
import { type Table, propertyTable } from "../output/result.js";
import { sizeText } from "../output/size-text.js";

export default defineCommand({
  summary: "Show what the server holds and does",
  details: "The counts may include what has expired within the last second.",
  async run(_, { db, call, output, print, write }) {
    const [stats, server] = await Promise.all([db.stats(call), db.serverInfo(call)]);
    const json = (): object => ({ ...stats, server });
    await print({ json, table: () => figures(stats, server) });
    if (output === "json" || server.routines.length === 0) return;
    await write("\n");
    await print({ json, table: () => routineTable(server) });
  },
});

function figures(stats: Stats, server: ServerInfo): Table {
  const { kind, durable, ready } = server.journal;
  return propertyTable({
    vertices: String(stats.vertices),
    edges: String(stats.edges),
    contributions: String(stats.contributions),
    labels: String(stats.labels),
    graphMemory: sizeText(stats.usedBytes),
    sweepLag: durationText(stats.sweepLagMs),
    version: `${server.version} on Node ${server.nodeVersion}`,
    uptime: roughly(server.uptimeMs),
    journal: `${kind}, ${durable ? "durable" : "not durable"}${ready ? "" : ", not ready"}`,
    ...(durable && journalFigures(server)),
    processMemory: `${sizeText(server.rssBytes)}, heap ${sizeText(server.heapUsedBytes)}`,
    connections: String(server.connections),
    calls: `${server.calls} ended, ${server.failedCalls} of them failed, ${server.openCalls} open`,
  });
}

function journalFigures({ journal }: ServerInfo): Record<string, string> {
  const { sequence, queuedEntries, journalBytes, snapshotBytes, failure } = journal;
  return {
    entries: `${sequence} stored, ${queuedEntries} waiting`,
    stored: `snapshot ${sizeText(snapshotBytes)}, entries since ${sizeText(journalBytes)}`,
    ...(failure !== undefined && { failing: failure }),
  };
}

function routineTable({ routines }: ServerInfo): Table {
  return {
    columns: ["routine", "tags", "state", "for"],
    rows: routines.map(({ id, tags, state, durationMs }) => {
      return [id, tags.join(", ") || undefined, state, roughly(durationMs)];
    }),
  };
}

function roughly(durationMs: number): string {
  return durationText(durationMs < 1000 ? durationMs : durationMs - (durationMs % 1000));
}
