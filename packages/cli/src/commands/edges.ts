import { DIRECTIONS } from "@lantern/core/internal/api";
import { defineCommand } from "../command.js";
import { KEY, oneOf } from "../grammar/word-types.js";
import { edgePageResult } from "../output/edges.js";
import { PAGE_FLAGS, collectPages } from "../paging.js";
import { LABELS } from "../shared-flags.js";

export default defineCommand({
  summary: "List a vertex's edges",
  parameters: { key: { type: KEY } },
  flags: {
    direction: { type: oneOf(DIRECTIONS), short: "d", help: "Default: out" },
    label: LABELS,
    ...PAGE_FLAGS,
  },
  draws: true,
  examples: ["edges alice --direction in"],
  async run({ key, direction, label, ...paging }, context) {
    const filter = { direction, labels: label, ...context.call };
    const { items, cursor } = await collectPages(paging, context, async (page) => {
      const { edges, cursor } = await context.db.listEdges(key, { ...filter, ...page });
      return [edges, cursor];
    });
    return edgePageResult(items, cursor, [key]);
  },
});
