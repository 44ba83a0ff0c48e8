import { invalid, mustBe } from "../../api/arguments.js";
import { parseDuration } from "../../api/duration.js";
import type { Duration } from "../../api/types.js";
import { checkCount } from "../../collections/limits.js";
import { decodeText } from "../../formats/decode-text.js";
import { Graph } from "../../graph/graph.js";
import { LanternError } from "../../lantern-error.js";
import { quote } from "../../quote.js";
import type { JobContext, JobDefinition } from "../workflow/job.js";
import { planJob } from "../workflow/plan.js";
import { Workflow, type WorkflowOptions } from "../workflow/workflow.js";
import { atLineOf, parseTree, plainValue, type Tree } from "../../formats/yaml-tree.js";

/** A job's work. `parameters` is the job's `with` in the file, unchecked, or `undefined`. */
export type JobHandler = (context: JobContext, parameters: unknown) => unknown;

/** The workflow options here overrule those in the file. */
export interface ReadWorkflowOptions extends WorkflowOptions {
  /** A file holds no code: each job names one of these in `run`, or else by its own id. */
  jobs: Readonly<Record<string, JobHandler>>;
  /** A WHATWG label, for bytes. By default UTF-8, UTF-16 or Windows-1252 is detected. */
  encoding?: string;
  /** The most bytes, or characters of a string. By default 1,048,576. */
  maxSize?: number;
}

const FILE_FIELDS = ["name", "concurrency", "stopOnError", "jobs"];
const JOB_FIELDS = ["run", "with", "after", "timeout", "timeoutMs", "retries", "backoff"];
const BACKOFF_FIELDS = ["delayMs", "factor", "maxDelayMs", "jitter"];

/** Builds a workflow from the contents of a JSON or YAML file. An error names the line at fault. */
export function readWorkflow(source: string | Uint8Array, options: ReadWorkflowOptions): Workflow {
  if (typeof options?.jobs !== "object" || options.jobs === null) {
    throw mustBe("the option jobs", "an object of functions", options?.jobs);
  }
  const { jobs: handlers, encoding, maxSize = 2 ** 20, ...overrides } = options;
  const file = fieldsOf("the workflow", parseTree(textOf(source, encoding, maxSize)), FILE_FIELDS);
  const jobs = file.get("jobs");
  if (!jobs) throw invalid('the file has no "jobs"');
  const entries = fieldsOf("jobs", jobs);
  const graph = new Graph<string, JobDefinition>({ directed: true });
  for (const id of entries.keys()) graph.addVertex(id);
  for (const [id, job] of entries) {
    const fields = fieldsOf(`job ${quote(id)}`, job, JOB_FIELDS);
    graph.putVertex(id, { value: definitionOf(id, job.line, fields, handlers) });
    for (const first of listOf(fields.get("after"))) {
      const firstId = spellingOf("each of after", first);
      if (!entries.has(firstId)) {
        const problem = `job ${quote(id)} comes after ${quote(firstId)}, which is not in the file`;
        throw new LanternError("NOT_FOUND", `line ${first.line}: ${problem}`);
      }
      graph.putEdge(firstId, id);
    }
  }
  const given = Object.entries(overrides).filter(([, value]) => value !== undefined);
  return Workflow.fromGraph(graph, { ...optionsOf(file), ...Object.fromEntries(given) });
}

function textOf(source: unknown, encoding: string | undefined, maxSize: number): string {
  if (typeof source !== "string" && !(source instanceof Uint8Array)) {
    throw mustBe("a workflow file", "a string or a Uint8Array", source);
  }
  if (source.length > checkCount("maxSize", maxSize, 1)) {
    const problem = `the file's size is ${source.length}, and maxSize is ${maxSize}`;
    throw new LanternError("RESOURCE_EXHAUSTED", problem);
  }
  if (typeof source === "string") return source.replace(/^\ufeff/, "");
  return decodeText(source, { encoding, encodingOption: "the option encoding" }).text;
}

function optionsOf(file: Map<string, Tree>): WorkflowOptions {
  const options: WorkflowOptions = {};
  for (const [field, tree] of file) {
    if (field === "jobs" || isEmpty(tree)) continue;
    const option = { [field]: field === "name" ? spellingOf(field, tree) : settingOf(tree) };
    atLineOf(tree, () => new Workflow(option));
    Object.assign(options, option);
  }
  return options;
}

function definitionOf(
  id: string,
  line: number,
  fields: Map<string, Tree>,
  handlers: ReadWorkflowOptions["jobs"],
): JobDefinition {
  const {
    run,
    with: parameters,
    timeout,
    timeoutMs,
    retries,
    backoff,
  } = Object.fromEntries(fields);
  const name = isEmpty(run) ? id : spellingOf("run", run);
  const handler = Object.hasOwn(handlers, name) ? handlers[name] : undefined;
  if (typeof handler !== "function") {
    const problem = `job ${quote(id)} needs a function ${quote(name)} in the option jobs`;
    throw new LanternError("NOT_FOUND", `line ${run?.line ?? line}: ${problem}`);
  }
  if (!isEmpty(timeout) && !isEmpty(timeoutMs)) {
    throw invalid(`line ${timeout.line}: give timeout or timeoutMs, not both`);
  }
  const waits = backoff ? [...fieldsOf("backoff", backoff, BACKOFF_FIELDS)] : [];
  const options = {
    timeoutMs: isEmpty(timeout)
      ? settingOf(timeoutMs)
      : atLineOf(timeout, () => parseDuration(valueOf(timeout) as Duration, "timeout")),
    retries: settingOf(retries),
    backoff: isEmpty(backoff)
      ? undefined
      : Object.fromEntries(
          waits
            .filter(([, tree]) => !isEmpty(tree))
            .map(([field, tree]) => [field, settingOf(tree)]),
        ),
  } as Omit<JobDefinition, "run">;
  // Each attempt gets a fresh copy of the parameters, whatever the last one did to its own.
  const action = (context: JobContext): unknown => handler(context, valueOf(parameters));
  atLineOf({ line }, () => planJob(id, action, options));
  return { run: action, ...options };
}

/** Fields named `x-…` are free for anchors and notes, and `$schema` for editors. */
function fieldsOf(name: string, tree: Tree, known?: readonly string[]): Map<string, Tree> {
  if (isEmpty(tree)) return new Map();
  if (tree.kind !== "map") {
    throw invalid(`line ${tree.line}: ${name} must be a map, not ${quote(plainValue(tree))}`);
  }
  if (!known) return tree.entries;
  const fields = [...tree.entries].filter(([field]) => !/^(x-|\$schema$)/.test(field));
  for (const [field, { line }] of fields) {
    if (known.includes(field)) continue;
    const problem = `${name} has no field ${quote(field)}; its fields are ${known.join(", ")}`;
    throw invalid(`line ${line}: ${problem}`);
  }
  return new Map(fields);
}

function listOf(tree: Tree | undefined): Tree[] {
  if (!tree || isEmpty(tree)) return [];
  return tree.kind === "list" ? tree.items : [tree];
}

function spellingOf(name: string, tree: Tree): string {
  if (tree.kind === "scalar") return tree.spelling;
  throw invalid(`line ${tree.line}: ${name} must be text, not ${quote(plainValue(tree))}`);
}

function valueOf(tree: Tree | undefined): unknown {
  return (tree && plainValue(tree)) ?? undefined;
}

/** Templates often quote what they fill in, and no setting that is a number or a flag can be text. */
function settingOf(tree: Tree | undefined): unknown {
  const value = valueOf(tree);
  const isQuoted = typeof value === "string" && /^(true|false|(0|[1-9]\d*)(\.\d+)?)$/.test(value);
  return isQuoted ? JSON.parse(value) : value;
}

function isEmpty(tree: Tree | undefined): boolean {
  return !tree || (tree.kind === "scalar" && tree.value === null);
}
