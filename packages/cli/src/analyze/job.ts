import { Graph } from "@lantern/core/graph";
import { missingVertex } from "../missing.js";
import { ALGORITHMS } from "./algorithms.js";
import type { AlgorithmName, Settings } from "./catalogue.js";
import type { EdgeColumns } from "./edge-list.js";
import type { Findings } from "./findings.js";

export interface Job {
  columns: EdgeColumns;
  algorithm: AlgorithmName;
  settings: Settings;
  /** The most rows to keep. */
  limit: number;
  needsPicture: boolean;
}

export function runJob({ columns, algorithm, settings, limit, needsPicture }: Job): Findings {
  const graph = buildGraph(columns);
  for (const key of [settings.from, settings.to]) {
    if (key !== undefined && !graph.hasVertex(key)) throw missingVertex(key);
  }
  const draft = ALGORITHMS[algorithm](graph, settings);
  const rows = draft.rows.slice(0, limit);
  return {
    totals: draft.totals,
    noun: draft.noun,
    rows,
    rowCount: draft.rows.length,
    picture: needsPicture
      ? { ...draft.draw(rows.length), undirected: columns.undirected }
      : undefined,
  };
}

function buildGraph({
  keys,
  labelNames,
  tails,
  heads,
  labels,
  weights,
  undirected,
}: EdgeColumns): Graph {
  const graph = new Graph({ directed: !undirected, multi: true });
  for (const key of keys) graph.addVertex(key);
  for (let row = 0; row < tails.length; row++) {
    const type = labelNames[labels[row]] || undefined;
    graph.addEdge(keys[tails[row]], keys[heads[row]], { weight: weights[row], type });
  }
  return graph;
}
