import { defineCommand } from "../command.js";
import { FILE } from "../grammar/word-types.js";
import { render } from "../output/render.js";
import { writeOutput } from "../output/streams.js";
import { EXIT, FailureWithStatus } from "../report.js";

export default defineCommand({
  summary: "Show what applying a schema file would change",
  details: "It checks the file, compiles its expressions, and changes nothing.",
  parameters: { file: { type: FILE, help: 'As from "schema pull". - is standard input' } },
  flags: { check: { help: `Exit with status ${EXIT.schemaDiffers} if anything would change` } },
  examples: ["schema plan schema.yaml", "schema plan schema.yaml --check"],
  async run({ file, check }, context) {
    const { planResult, planSchema } = await import("../documents/schema-plan.js");
    const { current, changes } = await planSchema(file, context);
    const result = planResult(changes, current.version, false);
    if (!check || changes.length === 0) return result;
    // Not `context.print`: the status is the answer, even if whoever reads the diff has gone.
    await writeOutput(await render(result, context.output)).catch(() => {});
    throw new FailureWithStatus(
      EXIT.schemaDiffers,
      "FAILED_PRECONDITION",
      "the server's schema differs from the file",
    );
  },
});
