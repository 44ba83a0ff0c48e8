import { dotAttributes, dotString } from "../../graph/dot-syntax.js";
import type { ReadonlyGraph } from "../../graph/readonly-graph.js";
import type { JobId, JobInfo, JobState } from "./job.js";

const FILLS: Record<JobState, string> = {
  waiting: "white",
  running: "lightskyblue",
  success: "palegreen",
  failed: "lightcoral",
  stopped: "lightgray",
};

/** The state is written as well as coloured, for readers who cannot tell the colours apart. */
export function workflowDot(graph: ReadonlyGraph<JobId, JobInfo>): string {
  const name = (id: JobId): string => dotString(String(id));
  const jobs = graph.vertices().map(({ key, value }) => {
    const { state } = value as JobInfo;
    return `  ${name(key)}${dotAttributes({ label: `${key}\n${state}`, fillcolor: FILLS[state] })};\n`;
  });
  const edges = graph.edges().map(({ tail, head }) => `  ${name(tail)} -> ${name(head)};\n`);
  const style = `  rankdir="LR";\n  node${dotAttributes({ shape: "box", style: "rounded,filled" })};\n`;
  return `digraph ${dotString(graph.name)} {\n${style}${jobs.join("")}${edges.join("")}}\n`;
}
