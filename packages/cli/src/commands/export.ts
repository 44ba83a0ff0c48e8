import { FORMATS } from "@lantern/core/internal/formats";
import { defineCommand } from "../command.js";
import { FORMAT } from "../files/read-flags.js";
import { FILE, PREFIX, oneOf } from "../grammar/word-types.js";
import { LABELS } from "../shared-flags.js";

export default defineCommand({
  summary: "Write vertices and edges to a file",
  details:
    "jsonl, json and yaml keep everything: value types, each addition's deadline and\n" +
    "half-lives. csv and tsv list the edges, or with --only the vertices.",
  parameters: {
    file: {
      type: FILE,
      optional: true,
      help: "Replaced whole or not at all; gzipped if it ends in .gz. Default: -, standard output",
    },
  },
  flags: {
    format: { type: FORMAT, help: `${FORMATS.join(", ")}. Default: by the file's name, or jsonl` },
    prefix: { type: PREFIX, help: "Only the keys that start with this, and the edges from them" },
    label: LABELS,
    only: { type: oneOf(["vertices", "edges"]), help: "Leave out the other kind" },
  },
  examples: [
    "export backup.jsonl.gz",
    "export --format csv --label follows",
    "export users.csv --only vertices --prefix user:",
  ],
  async run({ file: path = "-", label: labels, ...request }, context) {
    const { runExport } = await import("../files/run-export.js");
    return runExport({ ...request, path, labels }, context);
  },
});
