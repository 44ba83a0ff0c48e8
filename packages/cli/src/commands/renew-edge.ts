import { defineCommand } from "../command.js";
import { missingEdge } from "../missing.js";
import { ENDS, LABEL, LIFETIME_FLAGS, TTL } from "../shared-flags.js";

export default defineCommand({
  summary: "Give an edge a new lifetime",
  parameters: { ...ENDS, ttl: TTL },
  flags: { label: LABEL, ...LIFETIME_FLAGS },
  examples: ["renew edge alice bob never"],
  async run({ tail, head, ttl, ...options }, { db, call }) {
    const existed = await db.renewEdge(tail, head, { ...options, ttlMs: ttl, ...call });
    if (!existed) throw missingEdge(tail, head, options.label);
  },
});
