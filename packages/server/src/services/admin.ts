import { AdminServiceCodecs as rpcs, type pb, type Plain } from "@lantern/core/internal/wire";
import type { Journal } from "../journal/journal.js";
import { type ProfileKind, takeProfile } from "../ops/profile.js";
import type { Call } from "../pipeline/call.js";
import { OK } from "../pipeline/meter.js";
import { type Method, method } from "../pipeline/method.js";
import { VERSION } from "../version.js";
import { backupMethod } from "./backup.js";
import { clusterStatus } from "./cluster-status.js";
import { restoreMethod } from "./restore.js";
import type { ServiceContext } from "./service-context.js";

export function adminMethods(context: ServiceContext): Method[] {
  const startedAtMs = performance.now();
  const profiler = (kind: ProfileKind) => {
    return async ({ durationMs }: { durationMs?: number }, call: Call) => {
      context.log.info({ kind, caller: call.identity.name }, "taking a profile");
      return { profile: await takeProfile(kind, durationMs, call.signal) };
    };
  };
  return [
    method("unary", rpcs.getServerInfo, "read", () => serverInfo(context, startedAtMs)),
    method("unary", rpcs.getClusterStatus, "read", ({ digests }, call) =>
      clusterStatus(context, digests, call),
    ),
    { ...method("unary", rpcs.profileCpu, "admin", profiler("cpu")), isLongLived: true },
    { ...method("unary", rpcs.profileHeap, "admin", profiler("heap")), isLongLived: true },
    backupMethod(context),
    restoreMethod(context),
  ];
}

function serverInfo(context: ServiceContext, startedAtMs: number): Plain<pb.GetServerInfoResponse> {
  const { load, journal, routines, endpoints } = context;
  const { rss, heapUsed } = process.memoryUsage();
  const calls = sum(endpoints.flatMap(({ meter }) => [...meter.calls]));
  return {
    version: VERSION,
    nodeVersion: process.versions.node,
    uptimeMs: Math.round(performance.now() - startedAtMs),
    rssBytes: rss,
    heapUsedBytes: heapUsed,
    connections: load.connections,
    openCalls: load.calls,
    calls,
    failedCalls: calls - sum(endpoints.map(({ meter }) => meter.calls[OK])),
    routines: routines.stats().routines.map(({ id, tags, state, durationMs }) => {
      return { id: String(id), tags: [...tags], state, durationMs };
    }),
    journal: journalInfo(journal),
  };
}

function journalInfo(journal: Journal): Plain<pb.JournalInfo> {
  const { kind, durable, ready } = journal;
  const none = { sequence: 0, queuedEntries: 0, journalBytes: 0, snapshotBytes: 0, failure: "" };
  const { sequence, queuedEntries, journalBytes, snapshotBytes, failure } =
    journal.stats?.() ?? none;
  return { kind, durable, ready, sequence, queuedEntries, journalBytes, snapshotBytes, failure };
}

function sum(numbers: number[]): number {
  return numbers.reduce((total, number) => total + number, 0);
}
