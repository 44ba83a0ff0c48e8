import { defineCommand } from "../command.js";
import { collectionOf, CONNECTIONS, MATCH_FLAGS, REF } from "../documents/grammar.js";
import { WORD } from "../grammar/word-types.js";
import { recordResult } from "../output/result.js";

export default defineCommand({
  summary: "Delete a document or a connection, or all that match",
  details: "A document takes its connections and edges with it. Deleting nothing succeeds.",
  parameters: {
    ref: { type: { ...WORD, completions: "keys" }, help: "gtype:gid, or with --where a gtype" },
  },
  flags: { where: MATCH_FLAGS.where, connections: CONNECTIONS },
  examples: [
    "docs delete product:lamp",
    "docs delete product --where 'this.attributes.stock == 0'",
  ],
  async run({ ref: word, where, connections }, { db, call }) {
    const { gtype, gid } =
      where === undefined ? REF.parse(word, "<ref>") : { gtype: word.text, gid: "" };
    const records = collectionOf(db, gtype, connections);
    const deleted = await (where === undefined
      ? records.delete(gid, call)
      : records.deleteWhere(where, call));
    return recordResult({ deleted }, String(deleted));
  },
});
