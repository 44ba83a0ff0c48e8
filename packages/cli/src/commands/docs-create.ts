import { defineCommand } from "../command.js";
import { ATTRIBUTES, EXPIRY_FLAGS, GTYPE } from "../documents/grammar.js";
import { oneRecord } from "../documents/record-results.js";
import { textNamed } from "../grammar/word-types.js";

export default defineCommand({
  summary: "Make a new document",
  parameters: { gtype: { type: GTYPE }, attributes: ATTRIBUTES },
  flags: {
    gid: { type: textNamed("gid"), help: "It must be free. Default: a new KSUID" },
    ...EXPIRY_FLAGS,
  },
  examples: [`docs create order '{"total": 124}'`, "docs create cart {} --gid ann --ttl 1d"],
  async run({ gtype, attributes, ttl: ttlMs, ...options }, { db, call }) {
    return oneRecord(await db.docs(gtype).create(attributes, { ...options, ttlMs, ...call }));
  },
});
