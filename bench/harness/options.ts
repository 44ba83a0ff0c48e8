import { resolve } from "node:path";
import { parseArgs } from "node:util";

export interface BenchOptions {
  /** The suites named on the command line. */
  names: string[];
  /** A CSV file that starts with tail, head and weight columns, in place of the seeded graph. */
  dataset: string | undefined;
  /** Smaller sizes and shorter rounds: checks that a suite works, and yields no figures to quote. */
  quick: boolean;
  /** The same options as flags, for a child process. */
  flags: string[];
}

export function benchOptions(): BenchOptions {
  const { values, positionals } = parseArgs({
    allowPositionals: true,
    options: { dataset: { type: "string" }, quick: { type: "boolean", default: false } },
  });
  const dataset = values.dataset && resolve(process.env.INIT_CWD ?? ".", values.dataset);
  return {
    names: positionals,
    dataset,
    quick: values.quick,
    flags: [...(dataset ? ["--dataset", dataset] : []), ...(values.quick ? ["--quick"] : [])],
  };
}
