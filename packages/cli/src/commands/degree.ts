import { defineCommand } from "../command.js";
import { KEY } from "../grammar/word-types.js";
import { recordResult } from "../output/result.js";
import { LABELS } from "../shared-flags.js";

export default defineCommand({
  summary: "Count a vertex's edges, in and out",
  parameters: { key: { type: KEY } },
  flags: { label: LABELS },
  async run({ key, label }, { db, call }) {
    return recordResult({ ...(await db.degree(key, { labels: label, ...call })) });
  },
});
