import { defineCommand } from "../command.js";
import { READ_FLAGS, readOptions } from "../files/read-flags.js";
import { DURATION_MS, FILE, oneOf, textNamed, wholeNumber } from "../grammar/word-types.js";
import { UsageError } from "../usage-error.js";

export default defineCommand({
  summary: "Load vertices and edges from a file",
  details:
    "Works out the format, the encoding and the columns, and says what it found.\n" +
    "The whole file is checked before anything is written.",
  parameters: {
    file: { type: FILE, optional: true, help: "It may be gzipped. Default: -, standard input" },
  },
  flags: {
    dryRun: { help: "Check the file and write nothing. It needs no server" },
    mode: {
      type: oneOf(["add", "put"]),
      help: "Whether a row adds to an edge's weight (default) or replaces it",
    },
    label: { type: textNamed("label"), short: "l", help: "For edges without one of their own" },
    ttl: { type: DURATION_MS, help: "For rows without a lifetime. Default: the server's" },
    undirected: { help: "Write each edge both ways. Default: as the file says" },
    directed: { help: "Write each edge one way" },
    skipBadRows: { help: "Import the good rows, and count the others" },
    noCheck: { help: "Write while reading, in one pass" },
    resumeAfter: {
      type: wholeNumber(0, Number.MAX_SAFE_INTEGER),
      help: "Leave out the rows that an interrupted import wrote",
    },
    ...READ_FLAGS,
  },
  examples: [
    "import edges.csv",
    "import ratings.csv --tail user --head film --head-prefix film:",
    "import films.csv --key id --key-prefix film: --dry-run",
  ],
  async run(input, context) {
    const { file: path = "-", label, ttl, resumeAfter, undirected, directed } = input;
    if (input.file === undefined && (process.stdin.isTTY || context.source !== "arguments")) {
      throw new UsageError("<file> is missing");
    }
    if (undirected && directed) throw new UsageError("give --undirected or --directed, not both");
    if (ttl === 0) throw new UsageError("--ttl must be above 0");
    const read = {
      ...readOptions(input, path),
      label,
      ttl: ttl === undefined ? undefined : ttl === Infinity ? "never" : `${ttl}ms`,
      undirected: undirected || (directed ? false : undefined),
      resumeAfter,
    };
    const { runImport } = await import("../files/run-import.js");
    return runImport({ ...input, path, read }, context);
  },
});
