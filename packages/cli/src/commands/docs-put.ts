import { defineCommand } from "../command.js";
import { ATTRIBUTES, EXPIRY_FLAGS, REF_PARAMETER } from "../documents/grammar.js";
import { oneRecord } from "../documents/record-results.js";

export default defineCommand({
  summary: "Make a document, or replace it whole",
  parameters: { ref: REF_PARAMETER, attributes: ATTRIBUTES },
  flags: EXPIRY_FLAGS,
  examples: [`docs put product:lamp '{"price": 120}'`],
  async run({ ref, attributes, ttl: ttlMs, expiresAt }, { db, call }) {
    return oneRecord(
      await db.docs(ref.gtype).put(ref.gid, attributes, { ttlMs, expiresAt, ...call }),
    );
  },
});
