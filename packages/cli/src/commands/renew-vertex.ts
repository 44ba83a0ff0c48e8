import { defineCommand } from "../command.js";
import { KEY } from "../grammar/word-types.js";
import { missingVertex } from "../missing.js";
import { LIFETIME_FLAGS, TTL } from "../shared-flags.js";

export default defineCommand({
  summary: "Give a vertex a new lifetime",
  parameters: { key: { type: KEY }, ttl: TTL },
  flags: LIFETIME_FLAGS,
  examples: ["renew vertex alice 30m"],
  async run({ key, ttl, expiresAt }, { db, call }) {
    const existed = await db.renewVertex(key, { ttlMs: ttl, expiresAt, ...call });
    if (!existed) throw missingVertex(key);
  },
});
