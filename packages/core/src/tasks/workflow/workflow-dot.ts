import type { ReadonlyGraph } from "../../graph/readonly-graph.js";
import { toDot } from "../../graph/to-dot.js";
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
  return toDot(graph, {
    attributes: { rankdir: "LR" },
    vertex: ({ key, value }) => {
      const { state } = value as JobInfo;
      const label = `${key}\n${state}`;
      return { label, fillcolor: FILLS[state], shape: "box", style: "rounded,filled" };
    },
  });
}
