import { defineCommand } from "../command.js";
import { FILE } from "../grammar/word-types.js";

/** A rule may hold a key for `seal`. */
const OWNER_ONLY = 0o600;

export default defineCommand({
  summary: "Write the rules and half-lives as YAML",
  parameters: {
    file: {
      type: FILE,
      optional: true,
      help: "Replaced whole or not at all. Default: -, standard output",
    },
  },
  examples: ["schema pull schema.yaml"],
  async run({ file = "-" }, { db, call, write, note }) {
    const { writeSchema } = await import("@lantern/core/internal/schema-file");
    const rules = await db.rules(call);
    const text = writeSchema(rules);
    if (file === "-") await write(text);
    else await (await import("../output/save.js")).save(file, text, OWNER_ONLY);
    note(`pulled version ${rules.version}`);
  },
});
