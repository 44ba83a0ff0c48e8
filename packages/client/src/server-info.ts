import type { pb } from "@lantern/core/internal/wire";

/** The server as a process. `stats` tells of the graph that it holds. */
export interface ServerInfo {
  /** Of Lantern. */
  version: string;
  nodeVersion: string;
  uptimeMs: number;
  /** The memory that the whole process has resident. */
  rssBytes: number;
  heapUsedBytes: number;
  connections: number;
  /** Calls under way, this one included. */
  openCalls: number;
  /** Calls ended since the start. A batch counts, and so does each call in it. */
  calls: number;
  failedCalls: number;
  /** Where writes go before they are applied. With `durable`, they outlive the process. */
  journal: {
    kind: string;
    durable: boolean;
    ready: boolean;
    /** The number of the latest entry that is stored. */
    sequence: number;
    queuedEntries: number;
    /** The size of the entries since the latest snapshot, which a restart would replay. */
    journalBytes: number;
    snapshotBytes: number;
    /** Why writes are failing, if they are. */
    failure: string | undefined;
  };
  /** The background work under way, oldest first. */
  routines: { id: string; tags: string[]; state: string; durationMs: number }[];
}

export function toServerInfo(response: pb.GetServerInfoResponse): ServerInfo {
  const { version, nodeVersion, uptimeMs, rssBytes, heapUsedBytes } = response;
  const { connections, openCalls, calls, failedCalls } = response;
  const { kind = "", durable = false, ready = false } = response.journal ?? {};
  const { sequence = 0, queuedEntries = 0, failure } = response.journal ?? {};
  const { journalBytes = 0, snapshotBytes = 0 } = response.journal ?? {};
  return {
    ...{ version, nodeVersion, uptimeMs, rssBytes, heapUsedBytes },
    ...{ connections, openCalls, calls, failedCalls },
    journal: {
      ...{ kind, durable, ready, sequence, queuedEntries, journalBytes, snapshotBytes },
      failure: failure || undefined,
    },
    routines: response.routines.map(({ id, tags, state, durationMs }) => {
      return { id, tags, state, durationMs };
    }),
  };
}
