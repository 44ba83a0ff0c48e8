import { VIEW } from "../../graph/graph-view.js";
import { LanternError } from "../../lantern-error.js";
import { quote } from "../../quote.js";
import { Cancellation } from "../cancellation.js";
import type { JobContext, JobId, JobInfo, JobResults, JobState } from "./job.js";
import type { Plan, PlannedJob } from "./plan.js";

/** One job within one run. A new run makes new ones, so a late callback cannot touch it. */
export class JobRun {
  readonly planned: PlannedJob;
  readonly dependencies: JobRun[] = [];
  readonly dependents: JobRun[] = [];
  /** The dependencies that have yet to succeed. */
  unmet = 0;
  state: JobState = "waiting";
  attempts = 0;
  result: unknown;
  error: unknown;
  startedAtMs: number | undefined;
  endedAtMs: number | undefined;
  /** The attempt whose outcome still counts. */
  attempt: Cancellation | undefined;
  /** Stops the timeout, or the wait before a retry. */
  stopTimer: (() => void) | undefined;

  constructor(planned: PlannedJob) {
    this.planned = planned;
  }

  /** Starts an attempt, and gives what its function is to be called with. */
  begin(): JobContext {
    this.state = "running";
    this.startedAtMs ??= Date.now();
    this.attempts++;
    return new Context(this, (this.attempt = new Cancellation()));
  }

  /** Ignores whatever the present attempt does from now on. Returns it, to be aborted. */
  detach(): Cancellation | undefined {
    const { attempt } = this;
    this.stopTimer?.();
    this.attempt = this.stopTimer = undefined;
    return attempt;
  }

  end(state: Exclude<JobState, "waiting" | "running">, resultOrError: unknown): void {
    this.state = state;
    this.endedAtMs = Date.now();
    this.result = state === "success" ? resultOrError : undefined;
    this.error = state === "success" ? undefined : resultOrError;
  }

  info(): JobInfo {
    const { state, attempts, result, error, startedAtMs, endedAtMs } = this;
    return {
      id: this.planned.id,
      state,
      attempts,
      result,
      error,
      startedAt: startedAtMs === undefined ? undefined : new Date(startedAtMs),
      endedAt: endedAtMs === undefined ? undefined : new Date(endedAtMs),
      durationMs:
        startedAtMs === undefined ? 0 : Math.max(0, (endedAtMs ?? Date.now()) - startedAtMs),
    };
  }
}

/** Every job of the plan, waiting, and linked to its dependencies and dependents. */
export function jobRunsOf(plan: Plan): JobRun[] {
  const view = plan.graph[VIEW]();
  const { vertexCount, edgeCount, tails, heads } = view.indexed;
  const jobs = Array.from({ length: vertexCount }, (_, at) => new JobRun(plan.get(view.key(at))));
  for (let edge = 0; edge < edgeCount; edge++) {
    const first = jobs[tails[edge]];
    const then = jobs[heads[edge]];
    first.dependents.push(then);
    then.unmet = then.dependencies.push(first);
  }
  return jobs;
}

/** A dependency that never ran, with the result that the caller says it would have had. */
export function standIn(planned: PlannedJob, result: unknown): JobRun {
  const job = new JobRun(planned);
  job.end("success", result);
  return job;
}

/** Reading the result of a job that has none throws, which can happen only under `runJob`. */
export function resultsOf(jobs: Iterable<JobRun>): JobResults {
  // Filled without a prototype: `__proto__` is then an id like any other, and V8 does not make a
  // hidden class for each set of ids.
  const results = Object.create(null) as JobResults;
  for (const { planned, state, result } of jobs) {
    if (state === "success") results[planned.id] = result;
    else Object.defineProperty(results, planned.id, missingResult(planned.id));
  }
  return Object.setPrototypeOf(results, Object.prototype) as JobResults;
}

function missingResult(id: JobId): PropertyDescriptor {
  const message = `job ${quote(id)} has no result: run it first, or pass one in runJob's results`;
  return {
    enumerable: true,
    get(): never {
      throw new LanternError("FAILED_PRECONDITION", message);
    },
  };
}

class Context implements JobContext {
  readonly id: JobId;
  readonly attempt: number;
  readonly #job: JobRun;
  readonly #cancellation: Cancellation;
  #results: JobResults | undefined;

  constructor(job: JobRun, cancellation: Cancellation) {
    this.id = job.planned.id;
    this.attempt = job.attempts;
    this.#job = job;
    this.#cancellation = cancellation;
  }

  get signal(): AbortSignal {
    return this.#cancellation.signal;
  }

  get results(): JobResults {
    return (this.#results ??= resultsOf(this.#job.dependencies));
  }
}
