import { DIRECTIONS } from "@lantern/core/internal/api";
import { defineCommand } from "../command.js";
import { oneOf } from "../grammar/word-types.js";
import { rankingTable } from "../output/rankings.js";
import { noteShortfall, RANKING_FLAGS } from "../query-flags.js";

export default defineCommand({
  summary: "Rank vertices by their live weight",
  details: "With a half-life on the label, this is what is trending now.",
  flags: {
    ...RANKING_FLAGS,
    direction: { type: oneOf(DIRECTIONS), short: "d", help: "Which edges to total. Default: in" },
  },
  examples: ["top --prefix film: --label viewed"],
  async run({ label, ...options }, context) {
    const items = await context.db.top({ ...options, labels: label, ...context.call });
    await noteShortfall(context, [], { count: items.length, truncated: false });
    return { json: () => items, table: () => rankingTable(items) };
  },
});
