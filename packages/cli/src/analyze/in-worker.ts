import { LanternError } from "@lantern/core/internal/api";
import { once } from "node:events";
import { Worker } from "node:worker_threads";
import { PACKAGE_ROOT } from "../package-root.js";
import type { Findings } from "./findings.js";
import type { Job } from "./job.js";
import type { Reply } from "./worker.js";

const WORKER = new URL("dist/analyze/worker.js", PACKAGE_ROOT);

/** An algorithm does not yield, so only in another thread can Ctrl-C stop it. */
export async function runInWorker(job: Job, signal: AbortSignal): Promise<Findings> {
  const worker = new Worker(WORKER, { workerData: job });
  try {
    const [reply] = (await once(worker, "message", { signal })) as [Reply];
    if ("findings" in reply) return reply.findings;
    throw new LanternError(reply.code, reply.message);
  } finally {
    await worker.terminate();
  }
}
