import { LanternError, mustBe } from "@lantern/core/internal/api";
import { sleep } from "@lantern/core/tasks";
import type { Session } from "node:inspector/promises";

export type ProfileKind = "cpu" | "heap";

const DEFAULT_DURATION_MS = 10_000;
const MAX_DURATION_MS = 300_000;

/** V8's profilers belong to the process, and not to one server in it. */
const underWay = new Set<ProfileKind>();

/** Gives the JSON that Chrome DevTools opens. It names functions and files, and holds no data. */
export async function takeProfile(
  kind: ProfileKind,
  durationMs: number = DEFAULT_DURATION_MS,
  signal: AbortSignal,
): Promise<Uint8Array> {
  if (!(durationMs > 0 && durationMs <= MAX_DURATION_MS)) {
    throw mustBe("durationMs", `above 0 and at most ${MAX_DURATION_MS}`, durationMs);
  }
  const { Session } = await import("node:inspector/promises");
  if (underWay.has(kind)) {
    throw new LanternError("FAILED_PRECONDITION", `a ${kind} profile is already being taken`);
  }
  const session = new Session();
  session.connect();
  underWay.add(kind);
  try {
    const sample = kind === "cpu" ? sampleCpu : sampleHeap;
    return Buffer.from(JSON.stringify(await sample(session, () => sleep(durationMs, { signal }))));
  } finally {
    // This also stops a profiler that was interrupted.
    session.disconnect();
    underWay.delete(kind);
  }
}

async function sampleCpu(session: Session, wait: () => Promise<void>): Promise<object> {
  await session.post("Profiler.enable");
  await session.post("Profiler.start");
  await wait();
  return (await session.post("Profiler.stop")).profile;
}

async function sampleHeap(session: Session, wait: () => Promise<void>): Promise<object> {
  await session.post("HeapProfiler.startSampling");
  await wait();
  return (await session.post("HeapProfiler.stopSampling")).profile;
}
