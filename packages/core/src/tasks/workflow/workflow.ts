import { flag, optionalChoice, optionalText } from "../../api/arguments.js";
import type { AbortOptions } from "../../collections/on-abort.js";
import type { Graph } from "../../graph/graph.js";
import type { ReadonlyGraph } from "../../graph/readonly-graph.js";
import { checkFields } from "../../graph/check-fields.js";
import { LanternError } from "../../lantern-error.js";
import { quote } from "../../quote.js";
import { planFromGraph, type JobSource } from "./from-graph.js";
import { JobRun, jobRunsOf, resultsOf, standIn } from "./job-run.js";
import type {
  InputsOf,
  JobFunction,
  JobId,
  JobInfo,
  JobOptions,
  JobResults,
  ResultOf,
  StopJobOptions,
  WorkflowEvents,
  WorkflowState,
} from "./job.js";
import { Plan, type PlannedJob } from "./plan.js";
import { Run } from "./run.js";
import { Scheduler } from "./scheduler.js";
import { workflowDot } from "./workflow-dot.js";

export interface WorkflowOptions {
  /** Names the graph in DOT. */
  name?: string;
  /** The most job functions that run at once. By default no limit. */
  concurrency?: number;
  /** The first failure stops every other job. By default, jobs that do not need it carry on. */
  stopOnError?: boolean;
}

export interface FromGraphOptions<K, V> extends WorkflowOptions {
  /** Where each vertex's job comes from. By default the vertex's value. */
  jobs?: JobSource<K, V>;
}

export interface RunJobOptions<Results = JobResults> extends AbortOptions {
  /** Stand in for the results that the job's dependencies last gave. */
  results?: Partial<Results>;
}

/** An id that is not a literal tells the type nothing. */
type Entry<Id extends JobId, T> = string extends Id
  ? unknown
  : number extends Id
    ? unknown
    : Record<Id, T>;

/**
 * Jobs on a DAG, each started as soon as its dependencies succeed. `Results` maps job ids to their
 * result types: chained `addJob` calls build it up, or it can be given at the start.
 */
export class Workflow<Results extends object = JobResults> {
  readonly name: string;
  readonly #stopOnError: boolean;
  readonly #scheduler = new Scheduler();
  /** What each job last did, whether in a whole run or alone. */
  readonly #records = new Map<PlannedJob, JobRun>();
  #plan = new Plan();
  #run: Run | undefined;
  #runAlone: Run | undefined;

  constructor(options: WorkflowOptions = {}) {
    checkFields("the options", options, ["name", "concurrency", "stopOnError"]);
    this.name = optionalText("name", options.name);
    this.#stopOnError = flag("stopOnError", options.stopOnError);
    this.concurrency = options.concurrency ?? Infinity;
  }

  /** A job for each vertex of a directed graph. An edge's head runs after its tail. */
  static fromGraph<K extends JobId, V, E>(
    graph: ReadonlyGraph<K, V, E>,
    { jobs, ...options }: FromGraphOptions<K, V> = {},
  ): Workflow {
    const workflow = new Workflow({ ...options, name: options.name ?? graph.name });
    workflow.#plan = planFromGraph(graph, jobs);
    return workflow;
  }

  get state(): WorkflowState {
    return this.#run?.state ?? "waiting";
  }

  /** Raising it starts ready jobs at once; lowering it stops none. */
  get concurrency(): number {
    return this.#scheduler.concurrency;
  }

  set concurrency(limit: number) {
    this.#scheduler.concurrency = limit;
  }

  /** Returns this workflow, with a type that knows the job. Throws ALREADY_EXISTS if the id is taken. */
  addJob<Id extends JobId, T extends ResultOf<Results, Id>, After extends JobId = never>(
    id: Id,
    action: JobFunction<T, InputsOf<Results, NoInfer<After>>>,
    options: JobOptions<After> = {},
  ): Workflow<Results & Entry<Id, T>> {
    if (this.hasJob(id)) {
      throw new LanternError("ALREADY_EXISTS", `there is a job ${quote(id)} already`);
    }
    return this.putJob(id, action, options);
  }

  /** Adds a job, or replaces its function and options. Without `after`, its dependencies stay. */
  putJob<Id extends JobId, T extends ResultOf<Results, Id>, After extends JobId = never>(
    id: Id,
    action: JobFunction<T, InputsOf<Results, NoInfer<After>>>,
    options: JobOptions<After> = {},
  ): Workflow<Results & Entry<Id, T>> {
    const former = this.#editablePlan().find(id);
    this.#plan.put(id, action as JobFunction, options);
    if (former) this.#records.delete(former);
    return this as unknown as Workflow<Results & Entry<Id, T>>;
  }

  /** Removes a job and its dependencies. Its dependents no longer wait for it. */
  removeJob(id: JobId): this {
    this.#records.delete(this.#editablePlan().get(id));
    this.#plan.remove(id);
    return this;
  }

  /** Makes `then` wait for `first`. Throws a `CycleError`, with the path, if `first` waits for `then`. */
  addDependency(first: JobId, then: JobId): this {
    this.#editablePlan().addDependency(first, then);
    return this;
  }

  removeDependency(first: JobId, then: JobId): this {
    this.#editablePlan().removeDependency(first, then);
    return this;
  }

  hasJob(id: JobId): boolean {
    return this.#plan.find(id) !== undefined;
  }

  /** Throws NOT_FOUND if there is no such job. */
  job<Id extends JobId>(id: Id): JobInfo<ResultOf<Results, Id>> {
    return this.#recordOf(this.#plan.get(id)).info() as JobInfo<ResultOf<Results, Id>>;
  }

  /** In the order they were added. */
  jobs(): JobInfo[] {
    return Array.from(this.#plan.jobs(), (job) => this.#recordOf(job).info());
  }

  /**
   * Begins a run: from scratch when waiting, stopped or failed, and from where it was when paused.
   * After a success it does nothing until `reset`. Throws FAILED_PRECONDITION when running.
   */
  start(): void {
    this.#begin(undefined);
  }

  /**
   * Gives every job's result when the run succeeds, or rejects with a `WorkflowError`. It waits
   * through pauses. `signal` gives up the wait, and leaves the run going.
   */
  async wait({ signal }: AbortOptions = {}): Promise<Results> {
    if (this.#run) return this.#resultsOf(this.#run, signal);
    throw new LanternError("FAILED_PRECONDITION", "the workflow has not been started");
  }

  /** `start`, then `wait`. Here `signal` stops the run. */
  async run({ signal }: AbortOptions = {}): Promise<Results> {
    signal?.throwIfAborted();
    return this.#resultsOf(this.#begin(signal));
  }

  /** Starts no more jobs or retries; those running carry on. Returns false if it was not running. */
  pause(): boolean {
    return this.#run?.shift("running", "paused") ?? false;
  }

  /** Returns false if it was not paused. */
  resume(): boolean {
    return this.#run?.shift("paused", "running") ?? false;
  }

  /** Aborts the running jobs and starts no more. Returns false if there was nothing to stop. */
  stop(reason?: unknown): boolean {
    return this.#activeRun()?.stop(reason) ?? false;
  }

  /** Stops any run, and forgets every job's state and result. The workflow can be edited again. */
  reset(): void {
    this.#scheduler.together(() => {
      const active = this.#activeRun();
      const hadRun = this.#run !== undefined;
      this.#run = this.#runAlone = undefined;
      this.#records.clear();
      active?.stop();
      if (hadRun && !this.#run) this.#scheduler.emit("state", { state: "waiting" });
    });
  }

  /** Ends a running job now, without retries, and aborts it. Returns false if it was not running. */
  stopJob<Id extends JobId>(id: Id, options: StopJobOptions<ResultOf<Results, Id>> = {}): boolean {
    const record = this.#recordOf(this.#plan.get(id));
    checkFields("the options", options, ["as", "result"]);
    optionalChoice("as", options.as, ["failure", "success"]);
    if (record.state !== "running") return false;
    this.#activeRun()?.stopJob(record, options);
    return true;
  }

  /**
   * Runs one job, with its timeout and retries, and neither its dependencies nor its dependents.
   * Gives its result or throws its error. The job's state changes; the workflow's does not.
   */
  async runJob<Id extends JobId>(
    id: Id,
    { results = {}, signal }: RunJobOptions<Results> = {},
  ): Promise<ResultOf<Results, Id>> {
    signal?.throwIfAborted();
    const job = new JobRun(this.#plan.get(id));
    this.#checkAtRest();
    for (const first of this.#plan.graph.inNeighbours(job.planned.id)) {
      const planned = this.#plan.get(first);
      const given =
        Object.hasOwn(results, first) && standIn(planned, (results as JobResults)[first]);
      job.dependencies.push(given || this.#recordOf(planned));
    }
    this.#records.set(job.planned, job);
    const run = new Run(this.#scheduler, [job], { stopOnError: false, alone: true });
    this.#runAlone = run;
    if (signal) run.stopOn(signal);
    this.#scheduler.advance();
    await run.wait().catch((error: Error) => {
      throw error.cause;
    });
    return job.result as ResultOf<Results, Id>;
  }

  /** Waits until every job function has returned, even those that timed out or were stopped. */
  idle(options?: AbortOptions): Promise<void> {
    return this.#scheduler.idle(options);
  }

  /** Listens for progress, and returns the way to stop. A listener may pause or stop the workflow. */
  on<Type extends keyof WorkflowEvents>(
    type: Type,
    listener: (event: WorkflowEvents[Type]) => void,
  ): () => void {
    return this.#scheduler.on(type, listener);
  }

  /** A copy of the DAG for the graph algorithms. Each vertex's value is its job as it is now. */
  toGraph(): Graph<JobId, JobInfo> {
    const graph = this.#plan.graph.clone({ name: this.name }) as Graph<JobId, JobInfo>;
    for (const value of this.jobs()) graph.putVertex(value.id, { value });
    return graph;
  }

  /** The DAG in Graphviz's language, with each job coloured by its state. */
  toDot(): string {
    return workflowDot(this.toGraph());
  }

  #begin(signal: AbortSignal | undefined): Run {
    let run = this.#run;
    if (run?.state === "success") return run;
    if (run?.state !== "paused") {
      this.#checkAtRest();
      const options = { stopOnError: this.#stopOnError, alone: false };
      const jobs = jobRunsOf(this.#plan);
      for (const job of jobs) this.#records.set(job.planned, job);
      run = this.#run = new Run(this.#scheduler, jobs, options);
    }
    if (signal) run.stopOn(signal);
    if (!run.shift("paused", "running")) this.#scheduler.advance();
    return run;
  }

  async #resultsOf(run: Run, signal?: AbortSignal): Promise<Results> {
    await run.wait(signal);
    return resultsOf(run.jobs) as Results;
  }

  #recordOf(job: PlannedJob): JobRun {
    return this.#records.get(job) ?? new JobRun(job);
  }

  #activeRun(): Run | undefined {
    if (this.#run?.active) return this.#run;
    return this.#runAlone?.active ? this.#runAlone : undefined;
  }

  #checkAtRest(): void {
    const run = this.#activeRun();
    if (!run) return;
    const doing = run === this.#run ? run.state : `running job ${quote(run.jobs[0].planned.id)}`;
    throw new LanternError("FAILED_PRECONDITION", `the workflow is ${doing} already`);
  }

  #editablePlan(): Plan {
    if (!this.#run && !this.#runAlone?.active) return this.#plan;
    const message = "a workflow that has started cannot be changed until it is reset";
    throw new LanternError("FAILED_PRECONDITION", message);
  }
}
