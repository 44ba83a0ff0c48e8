import { defineCommand } from "../command.js";
import { PREFIX } from "../grammar/word-types.js";
import { vertexJson, vertexTable } from "../output/vertices.js";
import { PAGE_FLAGS, collectPages } from "../paging.js";

export default defineCommand({
  summary: "List vertices in key order",
  parameters: { prefix: { type: PREFIX, optional: true, help: "Only keys that start with this" } },
  flags: { prefix: { type: PREFIX, help: "The same as [prefix]" }, ...PAGE_FLAGS },
  examples: ["scan vertices user: --limit 20"],
  async run(input, context) {
    const { db, call } = context;
    const { items, cursor } = await collectPages(input, context, async (page) => {
      const { vertices, cursor } = await db.scanVertices({
        prefix: input.prefix,
        ...page,
        ...call,
      });
      return [vertices, cursor];
    });
    return {
      json: () => ({ vertices: items.map(vertexJson), cursor }),
      table: () => vertexTable(items),
    };
  },
});
