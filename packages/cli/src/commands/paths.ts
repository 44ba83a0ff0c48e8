import { DIRECTIONS } from "@lantern/core/internal/api";
import { defineCommand } from "../command.js";
import { KEY, oneOf } from "../grammar/word-types.js";
import { pathsResult } from "../output/rankings.js";
import { noteShortfall, SEARCH_FLAGS } from "../query-flags.js";

export default defineCommand({
  summary: "Find the shortest paths between two vertices",
  parameters: { from: { type: KEY }, to: { type: KEY } },
  flags: {
    ...SEARCH_FLAGS,
    direction: { type: oneOf(DIRECTIONS), short: "d", help: "Which way to cross. Default: out" },
  },
  draws: true,
  examples: ["paths alice bob --max-hops 4 --output tree"],
  async run({ from, to, label, ...options }, context) {
    const answer = await context.db.paths(from, to, { ...options, labels: label, ...context.call });
    await noteShortfall(context, [from, to], { ...answer, count: answer.paths.length });
    return pathsResult(answer, answer.paths, [from]);
  },
});
