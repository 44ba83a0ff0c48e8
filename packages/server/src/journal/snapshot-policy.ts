import type { Settings } from "../settings/table.js";

/** Keeps a large graph from being written out again for a small share of changes. */
const LEAST_SHARE_OF_SNAPSHOT = 0.25;

export function isSnapshotDue(
  settings: Settings,
  journalBytes: number,
  snapshotBytes: number,
): boolean {
  return (
    journalBytes >= Math.max(settings.snapshotAfterBytes, LEAST_SHARE_OF_SNAPSHOT * snapshotBytes)
  );
}
