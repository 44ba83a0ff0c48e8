// The limit is on what the store counts as its own, and not on the process's resident size, which
// does not fall when things are deleted and so would never let writes resume.
import { LanternError } from "@lantern/core/internal/api";
import type { Store } from "@lantern/core/internal/engine";
import { totalmem } from "node:os";
import { getHeapStatistics } from "node:v8";

/** The rest is for the runtime, calls under way, snapshots, and rows that are free but kept. */
const DEFAULT_SHARE = 0.5;
/** Keys, values and documents live on V8's heap, where a character can take two bytes. */
const MAX_HEAP_BYTES = Math.floor(0.4 * getHeapStatistics().heap_size_limit);
/** A key's header, and the pointers to it and to its value. */
const HEAP_BYTES_PER_VERTEX = 40;

/** Without a limit, `constrainedMemory` gives 0, `undefined` or a huge number, by version. */
export function defaultMaxMemory(
  machineBytes: number = totalmem(),
  containerBytes: number | undefined = process.constrainedMemory(),
): number {
  return Math.floor(DEFAULT_SHARE * Math.min(machineBytes, containerBytes || Infinity));
}

const DEFAULT_MAX_MEMORY = defaultMaxMemory();

export function maxMemoryOf(setting: number | undefined): number {
  return setting ?? DEFAULT_MAX_MEMORY;
}

/** Throws RESOURCE_EXHAUSTED, starting with `problem`, if the store has no room to grow. */
export function checkMemory(store: Store, setting: number | undefined, problem: string): void {
  const { usedBytes, vertices, documents } = store.graph;
  if (usedBytes >= maxMemoryOf(setting)) {
    const limit = `maxMemory is ${maxMemoryOf(setting)}`;
    throw new LanternError("RESOURCE_EXHAUSTED", `${problem} (${limit})`);
  }
  const graphHeapBytes = vertices.contentBytes + HEAP_BYTES_PER_VERTEX * vertices.count;
  if (graphHeapBytes + (documents?.usedBytes ?? 0) >= MAX_HEAP_BYTES) {
    const limit = `keys and values may take ${MAX_HEAP_BYTES} bytes: see Node's --max-old-space-size`;
    throw new LanternError("RESOURCE_EXHAUSTED", `${problem} (${limit})`);
  }
}

export function limitMemory(store: Store, setting: number | undefined): void {
  const problem = "the server's memory is full: delete something, or wait for it to expire";
  store.checkGrowth = () => checkMemory(store, setting, problem);
}
