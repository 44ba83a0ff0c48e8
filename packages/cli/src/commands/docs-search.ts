import type { Connection, Doc } from "@lantern/client";
import { defineCommand } from "../command.js";
import { ATTRIBUTE, collectionOf, MATCH_FLAGS, REF, SEARCHED_GTYPE } from "../documents/grammar.js";
import { recordTable } from "../documents/record-results.js";
import { collectPages, PAGE_FLAGS } from "../paging.js";

export default defineCommand({
  summary: "List the documents or connections that match",
  parameters: { gtype: SEARCHED_GTYPE },
  flags: {
    ...MATCH_FLAGS,
    from: { type: REF, help: "The connections from this document" },
    to: { type: REF, help: "The connections to this document" },
    sort: { type: ATTRIBUTE, help: "Order by this attribute. Default: by gid" },
    reverse: { help: "Reverse the order" },
    ...PAGE_FLAGS,
  },
  examples: [
    "docs search product -w 'this.attributes.stock != 0' --sort price -n 10",
    'docs search "*" --from product:lamp',
  ],
  async run({ gtype, connections, ...options }, context) {
    const { db, call } = context;
    const records = collectionOf(
      db,
      gtype,
      connections || (options.from ?? options.to) !== undefined,
    );
    const { items, cursor } = await collectPages<Doc | Connection>(
      options,
      context,
      async (page) => {
        const { items, cursor } = await records.search({ ...options, ...page, ...call });
        return [items, cursor];
      },
    );
    return { json: () => ({ items, cursor }), table: () => recordTable(items) };
  },
});
