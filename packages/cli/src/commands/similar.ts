import { DIRECTIONS, SIMILARITIES } from "@lantern/core/internal/api";
import { defineCommand } from "../command.js";
import { KEY, oneOf } from "../grammar/word-types.js";
import { rankingTable } from "../output/rankings.js";
import { BUDGET, MIN_WEIGHT, noteShortfall, RANKING_FLAGS } from "../query-flags.js";

export default defineCommand({
  summary: "Rank vertices by the neighbours they share with one",
  parameters: { key: { type: KEY } },
  flags: {
    measure: { type: oneOf(SIMILARITIES), help: "Default: cosine" },
    direction: { type: oneOf(DIRECTIONS), short: "d", help: "Which neighbours. Default: both" },
    ...RANKING_FLAGS,
    minWeight: MIN_WEIGHT,
    budget: BUDGET,
  },
  examples: ["similar film:1 --measure jaccard"],
  async run({ key, label, ...options }, context) {
    const answer = await context.db.similar(key, { ...options, labels: label, ...context.call });
    await noteShortfall(context, [key], { ...answer, count: answer.items.length });
    return { json: () => answer, table: () => rankingTable(answer.items) };
  },
});
