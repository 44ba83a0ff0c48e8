import { defineCommand } from "../command.js";
import { ATTRIBUTES, EXPIRY_FLAGS, GTYPE, REF_PARAMETER } from "../documents/grammar.js";
import { oneRecord } from "../documents/record-results.js";
import { textNamed } from "../grammar/word-types.js";

export default defineCommand({
  summary: "Connect two documents",
  parameters: {
    from: REF_PARAMETER,
    gtype: { type: GTYPE, help: "The connection's, and so the label of its edge" },
    to: REF_PARAMETER,
    attributes: { ...ATTRIBUTES, optional: true },
  },
  flags: {
    directed: { help: "It runs one way. Default: both" },
    gid: {
      type: textNamed("gid"),
      help: "Replaces the connection that has it. Default: a new KSUID",
    },
    ...EXPIRY_FLAGS,
  },
  examples: [`docs connect product:bulb fits product:lamp '{"weight": 2}' --directed`],
  async run({ gtype, gid, ttl: ttlMs, ...fields }, { db, call }) {
    const [connections, input] = [db.connections(gtype), { ...fields, ttlMs }];
    return oneRecord(
      await (gid === undefined
        ? connections.create(input, call)
        : connections.put({ ...input, gid }, call)),
    );
  },
});
