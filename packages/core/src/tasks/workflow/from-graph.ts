import type { Vertex } from "../../graph/elements.js";
import type { ReadonlyGraph } from "../../graph/readonly-graph.js";
import { LanternError } from "../../lantern-error.js";
import { quote } from "../../quote.js";
import type { JobDefinition, JobFunction, JobId } from "./job.js";
import { Plan } from "./plan.js";

/** The jobs by vertex key, or a function that makes a vertex's job. */
export type JobSource<K, V> =
  | Readonly<Record<JobId, JobFunction | JobDefinition>>
  | ((vertex: Vertex<K, V>) => JobFunction | JobDefinition);

export function planFromGraph<K extends JobId, V, E>(
  graph: ReadonlyGraph<K, V, E>,
  jobs: JobSource<K, V> | undefined,
): Plan {
  if (!graph.directed) {
    throw new LanternError("INVALID_ARGUMENT", "a workflow needs a directed graph");
  }
  const plan = new Plan();
  for (const vertex of graph.vertices()) {
    if (plan.find(vertex.key)) {
      const message = `two vertices would both be job ${quote(String(vertex.key))}`;
      throw new LanternError("ALREADY_EXISTS", message);
    }
    const { run, ...options } = definitionOf(vertex, jobs);
    plan.put(vertex.key, run, options);
  }
  plan.linkLike(graph as ReadonlyGraph<JobId>);
  return plan;
}

function definitionOf<K extends JobId, V>(
  vertex: Vertex<K, V>,
  jobs: JobSource<K, V> | undefined,
): JobDefinition {
  const { key } = vertex;
  let job: unknown = vertex.value;
  if (typeof jobs === "function") job = jobs(vertex);
  else if (jobs) job = Object.hasOwn(jobs, key) ? jobs[key] : undefined;
  if (typeof job === "function") return { run: job as JobFunction };
  if (typeof job !== "object" || job === null || !("run" in job)) {
    throw new LanternError("NOT_FOUND", `no function was given for job ${quote(key)}`);
  }
  if (!("after" in job)) return job as JobDefinition;
  const message = `job ${quote(key)} cannot have "after": its dependencies are the graph's edges`;
  throw new LanternError("INVALID_ARGUMENT", message);
}
