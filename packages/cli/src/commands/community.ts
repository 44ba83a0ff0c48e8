import { defineCommand } from "../command.js";
import { COUNT, KEY } from "../grammar/word-types.js";
import { rankingTable, shortScore } from "../output/rankings.js";
import { BUDGET, MIN_WEIGHT, noteShortfall } from "../query-flags.js";
import { LABELS } from "../shared-flags.js";

export default defineCommand({
  summary: "Find the dense group around a vertex",
  details: "Conductance is the share of the members' edge weight that leaves the group.",
  parameters: { seeds: { type: KEY, many: true } },
  flags: {
    maxSize: { type: COUNT, help: "The most members. Default: 100" },
    label: LABELS,
    minWeight: MIN_WEIGHT,
    budget: BUDGET,
  },
  examples: ["community account:7 --label paid"],
  async run({ seeds, label, ...options }, context) {
    const answer = await context.db.community(seeds, {
      ...options,
      labels: label,
      ...context.call,
    });
    const { members, conductance } = answer;
    await noteShortfall(context, seeds, { ...answer, count: members.length });
    if (members.length > 0 && context.output !== "json") {
      context.note(`size ${members.length}, conductance ${shortScore(conductance)}`);
    }
    return { json: () => answer, table: () => rankingTable(members) };
  },
});
