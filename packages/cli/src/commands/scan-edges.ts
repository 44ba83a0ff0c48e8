import { defineCommand } from "../command.js";
import { PREFIX } from "../grammar/word-types.js";
import { edgePageResult } from "../output/edges.js";
import { PAGE_FLAGS, collectPages } from "../paging.js";
import { LABELS } from "../shared-flags.js";

export default defineCommand({
  summary: "List edges by tail, head and label",
  parameters: { prefix: { type: PREFIX, optional: true, help: "Only tails that start with this" } },
  flags: {
    prefix: { type: PREFIX, help: "The same as [prefix]" },
    label: LABELS,
    contributions: { help: "One row for each addition, with its own deadline" },
    ...PAGE_FLAGS,
  },
  draws: true,
  examples: ["scan edges user: --label follows"],
  async run({ prefix, label, contributions, ...paging }, context) {
    const filter = { prefix, labels: label, contributions, ...context.call };
    const { items, cursor } = await collectPages(paging, context, async (page) => {
      const { edges, cursor } = await context.db.scanEdges({ ...filter, ...page });
      return [edges, cursor];
    });
    return edgePageResult(items, cursor);
  },
});
