import { LanternError, quote } from "@lantern/core/internal/api";
import { defineCommand } from "../command.js";
import { collectionOf, CONNECTIONS, REF_PARAMETER } from "../documents/grammar.js";
import { oneRecord, refText } from "../documents/record-results.js";

export default defineCommand({
  summary: "Show a document or a connection",
  parameters: { ref: REF_PARAMETER },
  flags: { connections: CONNECTIONS },
  examples: ["docs get product:lamp --output json"],
  async run({ ref, connections }, { db, call }) {
    const record = await collectionOf(db, ref.gtype, connections).get(ref.gid, call);
    if (record !== undefined) return oneRecord(record);
    const noun = connections ? "connection" : "document";
    throw new LanternError("NOT_FOUND", `${noun} ${quote(refText(ref))} not found`);
  },
});
