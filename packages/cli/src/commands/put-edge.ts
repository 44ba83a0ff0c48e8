import { defineCommand } from "../command.js";
import { EDGE_WRITE } from "../shared-flags.js";

export default defineCommand({
  summary: "Set an edge's weight",
  details: "Replaces all that was added to the edge before. Creates missing vertices.",
  ...EDGE_WRITE,
  examples: ["put edge alice bob 1", "put edge alice bob -0.5 7d --label trusts"],
  async run({ tail, head, ttl, ...options }, { db, call }) {
    await db.putEdge(tail, head, { ...options, ttlMs: ttl, ...call });
  },
});
