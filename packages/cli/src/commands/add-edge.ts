import { defineCommand } from "../command.js";
import { recordResult } from "../output/result.js";
import { EDGE_WRITE } from "../shared-flags.js";

export default defineCommand({
  summary: "Add to an edge's weight",
  details:
    "Each addition expires by itself, and the weight is the sum of those still live.\n" +
    "Creates missing vertices. With --output json or table, it shows the new weight.",
  ...EDGE_WRITE,
  examples: ["add edge alice film:42 1 30m --label viewed"],
  async run({ tail, head, ttl, ...options }, { db, call }) {
    const weight = await db.addEdge(tail, head, { ...options, ttlMs: ttl, ...call });
    return recordResult({ weight }, "");
  },
});
