import { defineCommand } from "../command.js";
import { KEY } from "../grammar/word-types.js";
import { pathsResult } from "../output/rankings.js";
import { noteShortfall, SEARCH_FLAGS } from "../query-flags.js";

export default defineCommand({
  summary: "Find the shortest cycles through a vertex",
  parameters: { key: { type: KEY } },
  flags: SEARCH_FLAGS,
  draws: true,
  examples: ["cycles account:7 --min-hops 3 --min-weight 1000 --save ring.svg"],
  async run({ key, label, ...options }, context) {
    const answer = await context.db.cycles(key, { ...options, labels: label, ...context.call });
    await noteShortfall(context, [key], { ...answer, count: answer.cycles.length });
    return pathsResult(answer, answer.cycles, [key]);
  },
});
