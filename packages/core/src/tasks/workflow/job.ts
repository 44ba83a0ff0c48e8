import type { RetryOptions } from "../retry-policy.js";

/** `1` and `"1"` name the same job, as they name the same property of its dependents' `results`. */
export type JobId = string | number;

/** Results by job id. */
export type JobResults = Record<JobId, unknown>;

export type WorkflowState = "waiting" | "running" | "paused" | "success" | "failed" | "stopped";

/** A job is never paused: a pause only keeps jobs from starting. */
export type JobState = Exclude<WorkflowState, "paused">;

export interface JobContext<Results = JobResults> {
  readonly id: JobId;
  /** Counts from 1. */
  readonly attempt: number;
  /** Aborts when this attempt times out or is stopped. */
  readonly signal: AbortSignal;
  /** The results of the jobs that this one directly depends on. */
  readonly results: Results;
}

export type JobFunction<T = unknown, Results = JobResults> = (
  context: JobContext<Results>,
) => T | PromiseLike<T>;

/** By default a job has no retries, and without `backoff` a retry does not wait. */
export interface JobOptions<After extends JobId = JobId> extends RetryOptions {
  /** The jobs that must succeed first. They must have been added already. */
  after?: readonly After[];
  /** For each attempt. */
  timeoutMs?: number;
}

/** A job's function with its options, for a workflow whose dependencies come from a graph. */
export interface JobDefinition extends Omit<JobOptions, "after"> {
  run: JobFunction;
}

/** A job as it was when it was read. */
export interface JobInfo<T = unknown> {
  readonly id: JobId;
  /** `"running"` from the first attempt to the last, and `"waiting"` if it never started. */
  readonly state: JobState;
  readonly attempts: number;
  readonly result: T | undefined;
  /** Why it failed or stopped; while it is retrying, why the last attempt failed. */
  readonly error: unknown;
  readonly startedAt: Date | undefined;
  readonly endedAt: Date | undefined;
  readonly durationMs: number;
}

export interface StopJobOptions<T = unknown> {
  /** After a success the dependents run; after a failure they do not. By default `"failure"`. */
  as?: "failure" | "success";
  /** What the dependents are given after a success. */
  result?: T;
}

export interface WorkflowEvents {
  /** The workflow changed state. */
  state: { readonly state: WorkflowState };
  /** A job started or ended. `finished` of the run's `total` jobs have now ended. */
  job: { readonly job: JobInfo; readonly finished: number; readonly total: number };
  /** An attempt failed with `job.error`, and another follows. */
  retry: { readonly job: JobInfo; readonly delayMs: number };
}

/** The type of one job's result: `unknown` if the workflow's type does not know the job. */
export type ResultOf<Results, Id extends JobId> = (Results & JobResults)[Id];

/** What a job is given: typed results for its `after` list, `unknown` for any added later. */
export type InputsOf<Results, After extends JobId> = {
  readonly [Id in After]: ResultOf<Results, Id>;
} & Readonly<JobResults>;
