import { defineCommand } from "../command.js";
import { KEY } from "../grammar/word-types.js";
import { missingVertex } from "../missing.js";
import { recordResult } from "../output/result.js";

export default defineCommand({
  summary: "Delete a vertex and its edges",
  parameters: { key: { type: KEY } },
  async run({ key }, { db, call, note }) {
    const deleted = await db.deleteVertex(key, call);
    if (!deleted) note(missingVertex(key).message);
    return recordResult({ deleted }, "");
  },
});
