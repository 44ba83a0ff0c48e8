import { type Change, CHANGE_KINDS, SUBJECTS } from "@lantern/core/internal/api";
import { defineCommand } from "../command.js";
import { oneOf, PREFIX, textNamed, wholeNumber } from "../grammar/word-types.js";
import { visible } from "../output/escape.js";
import { numberText, toJson } from "../output/json.js";
import { vertexJson } from "../output/vertices.js";
import { LABELS } from "../shared-flags.js";

export default defineCommand({
  summary: "Print changes as they happen",
  details:
    "It prints a line for each change until Ctrl-C, and then says how to resume.\nWith --output json, each line is a JSON object.",
  flags: {
    prefix: { type: PREFIX, help: "Only keys, tails or heads that start with this" },
    label: LABELS,
    kind: { type: oneOf(CHANGE_KINDS), short: "k", many: true, help: "Only this kind of change" },
    only: { type: oneOf(SUBJECTS), help: "Default: both" },
    after: { type: textNamed("cursor"), help: "Resume after this cursor" },
    limit: { type: wholeNumber(1, 2 ** 32 - 1), short: "n", help: "Stop after this many changes" },
  },
  quiet: true,
  examples: ["watch --prefix session: --kind expire", "watch --label paid --output json"],
  async run({ label, kind, limit = Infinity, ...options }, { db, call, output, write, note }) {
    const watch = db.watch({ ...options, labels: label, kinds: kind, ...call });
    await watch.ready;
    if (watch.cursor === undefined) return;
    note(`watching after ${watch.cursor}`);
    let count = 0;
    for await (const change of watch) {
      await write(`${output === "json" ? changeJson(change) : changeText(change)}\n`);
      if (++count === limit) break;
    }
    note(`to resume: --after ${watch.cursor}`);
  },
});

function changeJson(change: Change): string {
  return toJson(change.vertex ? { ...change, vertex: vertexJson(change.vertex) } : change);
}

function changeText(change: Change): string {
  const start = `${change.sequence} ${change.time.toISOString()} ${change.kind}`;
  if (change.vertex) {
    return `${start} vertex ${visible(change.vertex.key)} ${toJson(vertexJson(change.vertex).value)}`;
  }
  const { tail, head, label, weight } = change.edge;
  const added = change.added === undefined ? "" : ` added=${numberText(change.added)}`;
  const labelled = label === "" ? "" : ` label=${visible(label)}`;
  return `${start} edge ${visible(tail)} ${visible(head)} ${numberText(weight)}${added}${labelled}`;
}
