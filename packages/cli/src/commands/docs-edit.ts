import { defineCommand } from "../command.js";
import {
  ATTRIBUTES,
  collectionOf,
  CONNECTIONS,
  EXPIRY_FLAGS,
  REF_PARAMETER,
} from "../documents/grammar.js";
import { oneRecord } from "../documents/record-results.js";

export default defineCommand({
  summary: "Overwrite some attributes, or the expiry",
  details: "Only the top-level attributes that are given change, and none is removed.",
  parameters: { ref: REF_PARAMETER, changes: ATTRIBUTES },
  flags: { ...EXPIRY_FLAGS, connections: CONNECTIONS },
  examples: [`docs edit product:lamp '{"stock": 3}'`, "docs edit cart:ann {} --ttl never"],
  async run({ ref, changes, ttl: ttlMs, expiresAt, connections }, { db, call }) {
    const records = collectionOf(db, ref.gtype, connections);
    return oneRecord(await records.edit(ref.gid, changes, { ttlMs, expiresAt, ...call }));
  },
});
