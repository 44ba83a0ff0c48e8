// What the `lantern` command costs: a whole process for one lookup, and each line of a script.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { benchOptions } from "../harness/options.js";
import { startLantern } from "../harness/processes.js";
import { against, figure, printTable } from "../harness/report.js";
import { median } from "../harness/statistics.js";

const { quick } = benchOptions();
const ROUNDS = quick ? 7 : 41;
const SCRIPT_LINES = quick ? 1000 : 20_000;
const PACKAGE = join(import.meta.dirname, "../../packages/cli");

if (!existsSync(join(PACKAGE, "dist/bundle.cjs"))) throw new Error('Run "npm run build" first.');

/** With a bare environment: NODE_EXTRA_CA_CERTS, for one, slows Node and so flatters the ratio. */
async function timeProcessMs(args: string[], input: string = ""): Promise<number> {
  const startedMs = performance.now();
  const child = spawn(process.execPath, args, { env: {}, stdio: ["pipe", "ignore", "inherit"] });
  child.stdin.end(input);
  const [status] = (await once(child, "close")) as [number];
  if (status !== 0) throw new Error(`node ${args.join(" ")} exited with ${status}`);
  return performance.now() - startedMs;
}

const server = await startLantern();
try {
  const lantern = [join(PACKAGE, "bin/lantern.js"), "--quiet", "--port", String(server.port)];
  // As where the package's folder cannot be written, and so holds no compiled code.
  const runBundle = "require(process.argv[1]).main(process.argv.slice(2))";
  const uncached = ["-e", runBundle, join(PACKAGE, "dist/bundle.cjs"), ...lantern.slice(1)];
  await timeProcessMs([...lantern, "put", "vertex", "a", "A"]);

  // They take turns, so that a busy moment costs both alike.
  const [bareMs, lookupMs, uncachedMs]: number[][] = [[], [], []];
  for (let round = 0; round < ROUNDS; round++) {
    bareMs.push(await timeProcessMs(["-e", "0"]));
    lookupMs.push(await timeProcessMs([...lantern, "get", "vertex", "a"]));
    uncachedMs.push(await timeProcessMs([...uncached, "get", "vertex", "a"]));
  }
  const [bare, lookup] = [median(bareMs), median(lookupMs)];
  printTable(
    `The lantern command, whole process, median of ${ROUNDS}`,
    ["Command", "ms", "Against bare Node"],
    [
      ["node -e 0", bare, ""],
      ["lantern get vertex a", lookup, against(lookup / bare, { atMost: 3 })],
      ["with no compile cache", median(uncachedMs), `${figure(median(uncachedMs) / bare)}×`],
    ],
  );

  const lines = Array.from({ length: SCRIPT_LINES }, (_, n) => `add edge v${n % 100} v${n} 1\n`);
  const scriptMs = await timeProcessMs(lantern, lines.join(""));
  printTable(
    "A script, each line waiting for its answer",
    ["Lines of add edge", "Lines/s"],
    [[SCRIPT_LINES, (SCRIPT_LINES / scriptMs) * 1000]],
  );
} finally {
  await server.stop();
}
