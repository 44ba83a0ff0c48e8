import { defineCommand } from "../command.js";
import { missingEdge } from "../missing.js";
import { edgeTable, weightText } from "../output/edges.js";
import { ENDS, LABEL } from "../shared-flags.js";

export default defineCommand({
  summary: "Show an edge's weight",
  details: "A missing edge weighs 0, and with --output json it is null.",
  parameters: ENDS,
  flags: { label: LABEL },
  async run({ tail, head, label }, { db, call, note }) {
    const edge = await db.getEdge(tail, head, { label, ...call });
    if (!edge) note(missingEdge(tail, head, label).message);
    return {
      text: () => weightText(edge?.weight ?? 0),
      json: () => edge,
      table: () => edgeTable(edge ? [edge] : []),
    };
  },
});
