import { defineCommand } from "../command.js";
import { KEY } from "../grammar/word-types.js";
import { recordResult } from "../output/result.js";

export default defineCommand({
  summary: "Delete several; say how many existed",
  parameters: { keys: { type: KEY, many: true } },
  async run({ keys }, { db, call }) {
    const deleted = await db.deleteVertices(keys, call);
    return recordResult({ deleted }, String(deleted));
  },
});
