import { type AlgorithmName, CATALOGUE, type Settings } from "../analyze/catalogue.js";
import { EdgeList, MAX_ANALYZED_ELEMENTS } from "../analyze/edge-list.js";
import { findingsNote, findingsResult } from "../analyze/findings-result.js";
import { runInWorker } from "../analyze/in-worker.js";
import { readServer } from "../analyze/read-server.js";
import { defineCommand } from "../command.js";
import { READ_FLAGS, readOptions } from "../files/read-flags.js";
import { flagName } from "../grammar/read-input.js";
import { FILE, KEY, NUMBER, PREFIX, oneOf, wholeNumber } from "../grammar/word-types.js";
import { missingVertex } from "../missing.js";
import { isPictureFormat } from "../output/result.js";
import { LABELS } from "../shared-flags.js";
import { UsageError } from "../usage-error.js";

const ROWS_ON_A_TERMINAL = 20;

const catalogueLines = Object.entries(CATALOGUE).map(
  ([name, { summary }]) => `  ${name.padEnd(22)}${summary}`,
);

export default defineCommand({
  summary: "Run a graph algorithm",
  details: ["Algorithms:", ...catalogueLines].join("\n"),
  parameters: {
    algorithm: { type: oneOf(Object.keys(CATALOGUE) as AlgorithmName[], "algorithm") },
    file: {
      type: FILE,
      optional: true,
      help: "Any file that import reads, or - for standard input. Default: the server's data",
    },
  },
  flags: {
    from: { type: KEY, help: "Where a path, a flow, a search or a tree starts" },
    to: { type: KEY, help: "Where a path or a flow ends" },
    weighted: { help: "Makes pagerank and matching heed the weights" },
    damping: { type: NUMBER, help: "For pagerank. Default: 0.85" },
    limit: {
      type: wholeNumber(1, MAX_ANALYZED_ELEMENTS),
      short: "n",
      help: `The most rows. Default: ${ROWS_ON_A_TERMINAL} of a table on a terminal, else all`,
    },
    prefix: { type: PREFIX, help: "Only the keys that start with this, and the edges from them" },
    label: LABELS,
    undirected: { help: "Ignore direction. Of a → b and b → a, the heavier stands for both" },
    ...READ_FLAGS,
  },
  draws: true,
  examples: [
    "analyze pagerank --weighted --limit 10",
    "analyze components follows.csv --undirected",
    "analyze shortest-path --from SFO --to JFK --output tree",
  ],
  async run(input, context) {
    const { algorithm, file, from, to, weighted, damping, prefix, label: labels } = input;
    const settings = { from, to, weighted, damping };
    checkSettings(algorithm, settings);

    const list = new EdgeList();
    let { undirected } = input;
    if (file === undefined) {
      const stray = Object.keys(READ_FLAGS).find((name) => input[name as keyof typeof READ_FLAGS]);
      if (stray) throw new UsageError(`${flagName(stray)} needs a <file>`);
      await readServer(list, { prefix, labels }, context);
    } else {
      const { readFile } = await import("../analyze/read-file.js");
      const read = await readFile(
        list,
        file,
        readOptions(input, file),
        { prefix, labels },
        context,
      );
      undirected ||= read.undirected;
    }
    const columns = list.toColumns(undirected);
    if (prefix !== undefined || labels !== undefined) checkSelected([from, to], columns.keys);

    const needsPicture = isPictureFormat(context.output);
    const isForEyes = process.stdout.isTTY && !needsPicture && context.output !== "json";
    const limit = input.limit ?? (isForEyes ? ROWS_ON_A_TERMINAL : Infinity);
    const job = { columns, algorithm, settings, limit, needsPicture };
    const findings = await runInWorker(job, context.signal);
    if (findings.noun !== undefined && context.output !== "json")
      context.note(findingsNote(findings));
    return findingsResult(findings);
  },
});

function checkSettings(algorithm: AlgorithmName, settings: Settings): void {
  const { needs = [], takes = [] } = CATALOGUE[algorithm];
  for (const [name, value] of Object.entries(settings) as [keyof Settings, unknown][]) {
    const isGiven = value !== undefined && value !== false;
    if (!isGiven && needs.includes(name)) throw new UsageError(`${algorithm} needs --${name}`);
    if (isGiven && !needs.includes(name) && !takes.includes(name)) {
      throw new UsageError(`${algorithm} has no use for --${name}`);
    }
  }
}

/** "Not found" alone would send someone looking for a vertex that is there. */
function checkSelected(wanted: (string | undefined)[], selected: readonly string[]): void {
  const key = wanted.find((key) => key !== undefined && !selected.includes(key));
  if (key !== undefined) throw missingVertex(key, " in what --label or --prefix selects");
}
