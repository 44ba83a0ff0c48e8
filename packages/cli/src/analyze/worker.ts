import { type ErrorCode, LanternError } from "@lantern/core/internal/api";
import { parentPort, workerData } from "node:worker_threads";
import type { Findings } from "./findings.js";
import { type Job, runJob } from "./job.js";

export type Reply = { findings: Findings } | { code: ErrorCode; message: string };

function answer(job: Job): Reply {
  try {
    return { findings: runJob(job) };
  } catch (error) {
    if (error instanceof LanternError) return { code: error.code, message: error.message };
    throw error;
  }
}

parentPort?.postMessage(answer(workerData as Job));
