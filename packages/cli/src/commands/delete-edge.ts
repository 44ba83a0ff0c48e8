import { defineCommand } from "../command.js";
import { missingEdge } from "../missing.js";
import { recordResult } from "../output/result.js";
import { ENDS, LABEL } from "../shared-flags.js";

export default defineCommand({
  summary: "Delete an edge",
  parameters: ENDS,
  flags: { label: LABEL },
  async run({ tail, head, label }, { db, call, note }) {
    const deleted = await db.deleteEdge(tail, head, { label, ...call });
    if (!deleted) note(missingEdge(tail, head, label).message);
    return recordResult({ deleted }, "");
  },
});
