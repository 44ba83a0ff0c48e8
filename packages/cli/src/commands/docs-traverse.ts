import { defineCommand } from "../command.js";
import { ATTRIBUTE, EXPRESSION, REF_PARAMETER } from "../documents/grammar.js";
import { refText } from "../documents/record-results.js";
import { oneOf, wholeNumber } from "../grammar/word-types.js";
import { toJson } from "../output/json.js";

const DEFAULT_LIMIT = 100;
const POSITIVE = wholeNumber(1, 2 ** 32 - 1);

export default defineCommand({
  summary: "Walk the connections from a document",
  parameters: { root: REF_PARAMETER },
  flags: {
    follow: { type: EXPRESSION, help: "CEL that chooses the connections. Default: all" },
    where: {
      type: EXPRESSION,
      short: "w",
      help: "CEL that filters the results, and does not stop the walk",
    },
    maxDepth: { type: POSITIVE, help: "The longest path. Default: 1" },
    maxHops: { type: POSITIVE, help: "How many documents to visit besides the root. Default: all" },
    limit: { type: POSITIVE, short: "n", help: `The most results. Default: ${DEFAULT_LIMIT}` },
    sort: { type: ATTRIBUTE, help: "Order by this attribute. Default: as found" },
    reverse: { help: "Follow connections backwards" },
    algorithm: { type: oneOf(["bfs", "dfs"]), help: "Default: bfs" },
  },
  examples: [`docs traverse product:bulb --follow 'this.ref.gtype == "fits"' --max-depth 3`],
  async run({ root, limit = DEFAULT_LIMIT, ...options }, { db, call, note }) {
    const found = await db.docs(root.gtype).traverse(root.gid, { ...options, limit, ...call });
    if (found.length === limit) note(`Showing ${limit}. There may be more: raise --limit`);
    return {
      json: () => found,
      table: () => ({
        columns: ["depth", "ref", "via", "attributes"],
        rows: found.map(({ depth, doc, path }) => [
          depth,
          doc.key,
          path.map(refText).at(-1),
          { shown: toJson(doc.attributes) },
        ]),
      }),
    };
  },
});
