// One pass over a workflow, in O(jobs + dependencies). Each job counts its unmet dependencies and
// joins the ready queue at zero, which happens once. A job is "open" from then until it ends, and
// the run is over when none is open. Jobs behind a failure never open, and stay "waiting".
//
// An attempt is decided by the first of return, throw, timeout and stop, so a function that hangs
// cannot hold up the verdict. It does keep its place under the concurrency limit until it returns.
// Aborting a signal runs users' code, so it comes last, when the state is whole again.
import { onAbort } from "../../collections/on-abort.js";
import { Queue } from "../../collections/queue.js";
import { WaitList } from "../../collections/wait-list.js";
import { LanternError } from "../../lantern-error.js";
import { quote } from "../../quote.js";
import { call } from "../call.js";
import type { Cancellation } from "../cancellation.js";
import { startTimer } from "../timers.js";
import type { JobRun } from "./job-run.js";
import type { JobInfo, StopJobOptions, WorkflowState } from "./job.js";
import type { Scheduler, Steppable } from "./scheduler.js";
import { failedError, stoppedError, type WorkflowError } from "./workflow-error.js";

export interface RunOptions {
  stopOnError: boolean;
  /** A run of one job is not the workflow's own, and its state is not announced. */
  alone: boolean;
}

export class Run implements Steppable {
  readonly jobs: readonly JobRun[];
  state: Exclude<WorkflowState, "waiting"> = "running";
  readonly #scheduler: Scheduler;
  readonly #options: RunOptions;
  readonly #ready = new Queue<JobRun>();
  readonly #failed: JobRun[] = [];
  readonly #waiters = new WaitList<void>();
  readonly #watches: (() => void)[] = [];
  #error: WorkflowError | undefined;
  #open: number;
  #finished = 0;

  /** Nothing starts until the scheduler next advances. */
  constructor(scheduler: Scheduler, jobs: readonly JobRun[], options: RunOptions) {
    this.jobs = jobs;
    this.#scheduler = scheduler;
    this.#options = options;
    for (const job of jobs) if (job.unmet === 0) this.#ready.push(job);
    this.#open = this.#ready.size;
    scheduler.current = this;
    this.#enter("running");
  }

  get active(): boolean {
    return this.state === "running" || this.state === "paused";
  }

  async wait(signal?: AbortSignal): Promise<void> {
    if (this.active) await this.#waiters.wait(undefined, signal);
    if (this.#error) throw this.#error;
  }

  stopOn(signal: AbortSignal): void {
    this.#watches.push(onAbort(signal, () => this.stop(signal.reason)));
  }

  /** Moves between running and paused. Returns false if the run was not in `from`. */
  shift(from: "running" | "paused", to: "running" | "paused"): boolean {
    if (this.state !== from) return false;
    this.#enter(to);
    this.#scheduler.advance();
    return true;
  }

  stop(reason: unknown = new LanternError("CANCELLED", "the workflow was stopped")): boolean {
    if (!this.active) return false;
    const attempts = this.#stopRunningJobs(reason);
    this.#end("stopped", stoppedError(this.#failures(), reason));
    this.#abort(attempts, reason);
    return true;
  }

  stopJob(job: JobRun, { as, result }: StopJobOptions): void {
    const reason = new LanternError("CANCELLED", `job ${quote(job.planned.id)} was stopped`);
    const attempt = job.detach();
    if (as === "success") this.#succeed(job, result);
    else this.#fail(job, reason);
    this.#abort([attempt], reason);
  }

  step(): boolean {
    if (!this.active) return false;
    if (this.#failed.length > 0 && (this.#open === 0 || this.#options.stopOnError)) {
      const error = failedError(this.#failures());
      const reason = new LanternError("CANCELLED", "another job failed", { cause: error });
      const attempts = this.#stopRunningJobs(reason);
      this.#end("failed", error);
      this.#abort(attempts, reason);
    } else if (this.#open === 0) this.#end("success", undefined);
    else if (this.state === "running" && this.#ready.size > 0 && this.#scheduler.hasRoom) {
      const job = this.#ready.pop() as JobRun;
      // A job that was stopped while it queued for a retry has ended already.
      if (job.endedAtMs === undefined) this.#attempt(job);
    } else return false;
    return true;
  }

  #attempt(job: JobRun): void {
    const { action, timeoutMs } = job.planned;
    const context = job.begin();
    const { attempt } = job;
    if (timeoutMs !== Infinity) job.stopTimer = startTimer(timeoutMs, () => this.#timeOut(job));
    if (job.attempts === 1) this.#announce(job);
    this.#scheduler.callBegan();
    call(
      action,
      context,
      (result) => {
        if (job.attempt === attempt && job.detach()) this.#succeed(job, result);
        this.#scheduler.callReturned();
      },
      (error) => {
        if (job.attempt === attempt && job.detach()) this.#retryOrFail(job, error);
        this.#scheduler.callReturned();
      },
    );
  }

  #timeOut(job: JobRun): void {
    const { id, timeoutMs } = job.planned;
    const message = `job ${quote(id)} timed out after ${timeoutMs} ms`;
    const error = new LanternError("DEADLINE_EXCEEDED", message);
    const attempt = job.detach();
    this.#retryOrFail(job, error);
    this.#abort([attempt], error);
  }

  #retryOrFail(job: JobRun, error: unknown): void {
    let delayMs: number | undefined;
    try {
      delayMs = job.planned.delayAfter?.(error, job.attempts);
    } catch (thrown) {
      error = thrown;
    }
    // `retryIf` is users' code, and may have stopped the job.
    if (job.state !== "running") return;
    if (delayMs === undefined) return this.#fail(job, error);
    job.error = error;
    this.#scheduler.emit("retry", { job: job.info(), delayMs });
    // Even with no delay a timer comes first, or endless retries would starve all I/O.
    job.stopTimer = startTimer(delayMs, () => {
      this.#ready.push(job);
      this.#scheduler.advance();
    });
  }

  #succeed(job: JobRun, result: unknown): void {
    this.#close(job, "success", result);
    for (const dependent of job.dependents) {
      if (--dependent.unmet > 0) continue;
      this.#open++;
      this.#ready.push(dependent);
    }
  }

  #fail(job: JobRun, error: unknown): void {
    this.#close(job, "failed", error);
    this.#failed.push(job);
  }

  #close(job: JobRun, state: "success" | "failed" | "stopped", resultOrError: unknown): void {
    job.end(state, resultOrError);
    this.#open--;
    this.#finished++;
    this.#announce(job);
  }

  #stopRunningJobs(reason: unknown): (Cancellation | undefined)[] {
    const running = this.jobs.filter((job) => job.state === "running");
    for (const job of running) this.#close(job, "stopped", reason);
    return running.map((job) => job.detach());
  }

  #abort(attempts: (Cancellation | undefined)[], reason: unknown): void {
    for (const attempt of attempts) attempt?.abort(reason);
    this.#scheduler.advance();
  }

  #end(state: "success" | "failed" | "stopped", error: WorkflowError | undefined): void {
    this.#error = error;
    this.#scheduler.current = undefined;
    this.#ready.clear();
    for (const stopWatching of this.#watches.splice(0)) stopWatching();
    this.#enter(state);
    this.#waiters.resolveAll();
  }

  #failures(): JobInfo[] {
    return this.#failed.map((job) => job.info());
  }

  #enter(state: Run["state"]): void {
    this.state = state;
    if (!this.#options.alone) this.#scheduler.emit("state", { state });
  }

  #announce(job: JobRun): void {
    if (!this.#scheduler.isHeard("job")) return;
    const total = this.jobs.length;
    this.#scheduler.emit("job", { job: job.info(), finished: this.#finished, total });
  }
}
