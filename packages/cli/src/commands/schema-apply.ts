import { LanternError, quote } from "@lantern/core/internal/api";
import { defineCommand } from "../command.js";
import { FILE, textNamed } from "../grammar/word-types.js";
import { EXIT, FailureWithStatus } from "../report.js";

export default defineCommand({
  summary: "Make the rules and half-lives match a schema file",
  details:
    "It makes all the changes or none, and needs admin access. A section that the\n" +
    "file lacks stays as it is.",
  parameters: { file: { type: FILE, help: 'As from "schema pull". - is standard input' } },
  flags: {
    ifVersion: {
      type: textNamed("version"),
      help: `Exit with status ${EXIT.schemaChanged} unless the server is still at the version that a plan or a pull printed`,
    },
    prune: { help: "Go ahead though something is removed. --if-version implies it" },
  },
  examples: [
    "schema apply schema.yaml",
    "schema apply schema.yaml --if-version 9f2c41d07be35a8816c0d4e7a1b2f960",
  ],
  async run({ file, ifVersion, prune }, context) {
    const { planResult, planSchema } = await import("../documents/schema-plan.js");
    const { wanted, current, changes } = await planSchema(file, context);
    const { version } = current;
    // With nothing to do the version is beside the point, so a job can safely run again.
    if (changes.length === 0) return planResult(changes, version, true);
    if (ifVersion !== undefined && ifVersion !== version) throw changedMeanwhile();
    const removals = changes.filter(({ action }) => action === "remove");
    if (removals.length > 0 && !prune && ifVersion === undefined) {
      const problem =
        "the server has what the file lacks, so nothing was applied: give --prune to remove it";
      const names = removals.map(({ kind, name }) => `  ${kind} ${quote(name)}`);
      throw new LanternError("FAILED_PRECONDITION", [problem, ...names].join("\n"));
    }
    const applied = await context.db
      .setRules({ ...wanted, version }, context.call)
      .catch((error: unknown) => {
        throw error instanceof LanternError && error.code === "ABORTED"
          ? changedMeanwhile()
          : error;
      });
    return planResult(changes, applied.version, true);
  },
});

function changedMeanwhile(): LanternError {
  const problem =
    'the schema has changed since that version, so nothing was applied: run "schema plan" again';
  return new FailureWithStatus(EXIT.schemaChanged, "ABORTED", problem);
}
