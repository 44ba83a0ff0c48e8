import { inPlace, mustBe } from "../../api/arguments.js";
import { checkRoom } from "../../collections/limits.js";
import { CycleError } from "../../graph/graph-error.js";
import { Graph } from "../../graph/graph.js";
import type { ReadonlyGraph } from "../../graph/readonly-graph.js";
import { checkFields } from "../../graph/check-fields.js";
import { LanternError } from "../../lantern-error.js";
import { quote } from "../../quote.js";
import { checkFunction } from "../call.js";
import { retryPolicy, type RetryPolicy } from "../retry-policy.js";
import { checkDuration } from "../timers.js";
import type { JobFunction, JobId, JobOptions } from "./job.js";

export interface PlannedJob {
  readonly id: JobId;
  readonly action: JobFunction;
  readonly timeoutMs: number;
  readonly delayAfter: RetryPolicy | undefined;
}

const TRAITS = { directed: true, acyclic: true };
const JOB_OPTIONS = ["after", "timeoutMs", "retries", "backoff", "retryIf"];

/** A workflow's jobs and dependencies, apart from any run. A call that throws changes nothing. */
export class Plan {
  /** An edge leads from a job to one that waits for it. */
  graph = new Graph<JobId>(TRAITS);
  readonly #jobs = new Map<string, PlannedJob>();

  get size(): number {
    return this.#jobs.size;
  }

  /** In the order they were added. */
  jobs(): IterableIterator<PlannedJob> {
    return this.#jobs.values();
  }

  find(id: JobId): PlannedJob | undefined {
    return this.#jobs.get(String(id));
  }

  get(id: JobId): PlannedJob {
    const job = this.find(id);
    if (job) return job;
    throw new LanternError("NOT_FOUND", `there is no job ${quote(id)}`);
  }

  /** Adds or replaces a job. One that is replaced keeps its dependencies unless `after` is given. */
  put(givenId: JobId, action: JobFunction, options: JobOptions): void {
    const former = this.find(givenId);
    const job = planJob(former?.id ?? givenId, action, options);
    const { id } = job;
    const after = this.#resolveAfter(id, options.after);
    if (!former) {
      checkRoom("the workflow", this.size);
      this.graph.addVertex(id);
    } else if (options.after) {
      for (const first of after) this.#checkNoCycle(first, id);
      for (const edge of this.graph.inEdges(id)) this.graph.removeEdge(edge);
    }
    for (const first of after) this.graph.addEdge(first, id);
    this.#jobs.set(String(id), job);
  }

  remove(id: JobId): void {
    this.graph.removeVertex(this.get(id).id);
    this.#jobs.delete(String(id));
  }

  addDependency(first: JobId, then: JobId): void {
    this.#link(this.get(first).id, this.get(then).id);
  }

  removeDependency(first: JobId, then: JobId): void {
    const edge = this.graph.edge(this.get(first).id, this.get(then).id);
    if (edge) return this.graph.removeEdge(edge);
    throw new LanternError("NOT_FOUND", `job ${quote(then)} does not depend on ${quote(first)}`);
  }

  /** Takes every dependency from `source`, whose keys are the jobs, with one search for a cycle. */
  linkLike(source: ReadonlyGraph<JobId>): void {
    const keys = source.keys();
    const vertices = keys.map((key) => ({ key }));
    const edges = keys.flatMap((tail) =>
      source.outNeighbours(tail).map((head) => ({ tail, head })),
    );
    try {
      this.graph = Graph.from({ vertices, edges }, TRAITS);
    } catch (error) {
      throw inWorkflowTerms(error, "the jobs wait for each other in a cycle");
    }
  }

  #resolveAfter(id: JobId, after: readonly JobId[] = []): Set<JobId> {
    const given: unknown = after;
    if (!Array.isArray(given)) throw mustBe("after", "an array of job ids", after);
    const ids = after.map((first) => {
      if (String(first) === String(id)) throw new CycleError(cycleProblem(id, id), [id]);
      const job = this.find(first);
      if (job) return job.id;
      const message = `job ${quote(id)} comes after ${quote(first)}, which has not been added`;
      throw new LanternError("NOT_FOUND", message);
    });
    return new Set(ids);
  }

  #checkNoCycle(first: JobId, then: JobId): void {
    // The graph refuses the edge, and its refusal has the path.
    if (this.graph.wouldCreateCycle(first, then)) this.#link(first, then);
  }

  #link(first: JobId, then: JobId): void {
    try {
      if (!this.graph.hasEdge(first, then)) this.graph.addEdge(first, then);
    } catch (error) {
      throw inWorkflowTerms(error, cycleProblem(first, then));
    }
  }
}

export function planJob(id: JobId, action: JobFunction, options: JobOptions): PlannedJob {
  if (typeof id !== "string" && !Number.isFinite(id)) {
    throw mustBe("a job's id", "a string or a number", id);
  }
  try {
    checkFunction("its work", action);
    checkFields("its options", options, JOB_OPTIONS);
    const { timeoutMs = Infinity, retries, backoff, retryIf } = options;
    checkDuration("timeoutMs", timeoutMs, "positive");
    const isRetried = (retries ?? backoff ?? retryIf) !== undefined;
    const delayAfter = isRetried
      ? retryPolicy(retries ?? 0, backoff ?? { delayMs: 0 }, retryIf)
      : undefined;
    return { id, action, timeoutMs, delayAfter };
  } catch (error) {
    throw inPlace(`job ${quote(id)}`, error);
  }
}

function cycleProblem(first: JobId, then: JobId): string {
  return `running ${quote(then)} after ${quote(first)} would close a cycle`;
}

function inWorkflowTerms(error: unknown, problem: string): unknown {
  return error instanceof CycleError ? new CycleError(problem, error.cycle, error.edge) : error;
}
