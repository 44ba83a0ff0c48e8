import { defineCommand } from "../command.js";
import { ATTRIBUTE, collectionOf, MATCH_FLAGS, SEARCHED_GTYPE } from "../documents/grammar.js";
import { oneOf } from "../grammar/word-types.js";
import { numberText } from "../output/json.js";
import { recordResult } from "../output/result.js";
import { UsageError } from "../usage-error.js";

const KINDS = ["count", "sum", "avg", "max", "min", "prod"] as const;

export default defineCommand({
  summary: "Count what matches, or sum up an attribute",
  details: "Values that are not numbers are skipped, and with none the answer is 0.",
  parameters: {
    gtype: SEARCHED_GTYPE,
    kind: { type: oneOf(KINDS), help: KINDS.join(", ") },
    attribute: { type: ATTRIBUTE, optional: true, help: "For all but count" },
  },
  flags: MATCH_FLAGS,
  examples: ["docs aggregate product count", "docs aggregate product avg price"],
  async run({ gtype, kind, attribute, connections, ...match }, { db, call }) {
    if ((kind === "count") !== (attribute === undefined)) {
      throw new UsageError(
        kind === "count" ? "count takes no attribute" : `${kind} needs an attribute`,
      );
    }
    const [records, options] = [collectionOf(db, gtype, connections), { ...match, ...call }];
    const value = await (kind === "count"
      ? records.count(options)
      : records.aggregate(kind, attribute!, options));
    return recordResult({ [kind]: value }, numberText(value));
  },
});
