import { DIRECTIONS, TREES } from "@lantern/core/internal/api";
import { defineCommand } from "../command.js";
import { BOOLEAN, COUNT, KEY, NUMBER, PREFIX, oneOf } from "../grammar/word-types.js";
import { missingVertex } from "../missing.js";
import { subgraphResult } from "../output/subgraph.js";
import { WHERE } from "../query-flags.js";
import { LABELS } from "../shared-flags.js";
import { UsageError } from "../usage-error.js";

export default defineCommand({
  summary: "Explore around a vertex",
  parameters: {
    mode: {
      type: oneOf(["neighbor", ...TREES]),
      help: "neighbor keeps every edge found. spt_ reduces them to a shortest-path tree and mst_ to a spanning tree; _cost favours light edges and _relevance heavy ones",
    },
    seed: { type: KEY, help: "The key to start from" },
    step: { type: COUNT, help: "How many steps to walk" },
    k: { type: COUNT, help: "How many of each vertex's heaviest edges to follow" },
    tfidf: { type: BOOLEAN, help: "true favours specific vertices over popular ones" },
  },
  flags: {
    alsoSeed: { type: KEY, many: true, help: "Start from this key too" },
    label: { ...LABELS, help: "Follow this label. Default: edges without one" },
    allLabels: { help: "Follow every label" },
    direction: { type: oneOf(DIRECTIONS), short: "d", help: "Default: out" },
    prefix: { type: PREFIX, help: "Go only to keys that start with this" },
    where: WHERE,
    minWeight: { type: NUMBER, help: "Follow only edges that weigh at least this" },
    lightest: { help: "Follow the k lightest edges instead" },
  },
  draws: true,
  examples: [
    "illuminate neighbor SFO 2 3 false --output tree",
    "illuminate spt_relevance SFO 3 4 true --save routes.svg",
  ],
  async run({ mode, seed, alsoSeed = [], label, allLabels, ...options }, { db, call, note }) {
    if (label && allLabels) throw new UsageError("give --label or --all-labels, not both");
    const subgraph = await db.illuminate([seed, ...alsoSeed], {
      ...options,
      tree: mode === "neighbor" ? undefined : mode,
      labels: allLabels ? "all" : label,
      ...call,
    });
    if (subgraph.vertices.length === 0) note(missingVertex(seed).message);
    return subgraphResult(subgraph);
  },
});
