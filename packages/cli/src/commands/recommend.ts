import { RECOMMEND_METHODS } from "@lantern/core/internal/api";
import { defineCommand } from "../command.js";
import { KEY, NUMBER, oneOf } from "../grammar/word-types.js";
import { isPictureFormat } from "../output/result.js";
import { pathsPicture, rankingTable } from "../output/rankings.js";
import { BUDGET, noteShortfall, RANKING_FLAGS, WHERE } from "../query-flags.js";

export default defineCommand({
  summary: "Rank what a user should see next",
  details:
    "It needs only user→item edges. A seed that points to nothing stands for itself,\nso a basket of items works too. A picture shows the explanations.",
  parameters: { seeds: { type: KEY, many: true, help: "One or more users, or items" } },
  flags: {
    ...RANKING_FLAGS,
    where: WHERE,
    exclude: { type: KEY, many: true, help: "Never recommend this key" },
    includeKnown: { help: "Also rank the seeds and what they point to" },
    method: { type: oneOf(RECOMMEND_METHODS), help: "Default: walk" },
    popularityPenalty: { type: NUMBER, help: "From 0 to 1; more favours the less popular" },
    explain: { help: "Show the strongest paths to each item" },
    budget: BUDGET,
  },
  draws: true,
  examples: ["recommend user:1 --prefix film: --explain"],
  async run({ seeds, label, explain, ...options }, context) {
    const answer = await context.db.recommend(seeds, {
      ...options,
      labels: label,
      explain: explain || isPictureFormat(context.output),
      ...context.call,
    });
    const { items, truncated } = answer;
    await noteShortfall(context, seeds, { count: items.length, truncated });
    return {
      json: () => answer,
      table: () => rankingTable(items),
      picture: () =>
        pathsPicture(
          items.flatMap(({ paths = [] }) => paths),
          seeds,
        ),
    };
  },
});
