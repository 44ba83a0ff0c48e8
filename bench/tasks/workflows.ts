import { Workflow, type JobContext } from "@lantern/core/tasks";
import { seededRandom } from "../harness/random.js";
import { against, printTable } from "../harness/report.js";
import { median } from "../harness/statistics.js";
import { checkAnswer } from "./rounds.js";

/** The earlier jobs that job `id` of `count` waits for. */
type Shape = (id: number, count: number, random: () => number) => number[];

const SHAPES: Record<string, Shape> = {
  Chain: (id) => [id - 1],
  "Fan out and in": (id, count) => (id < count - 1 ? [0] : [...Array(id).keys()]),
  "Random, 3 dependencies each": (id, _, random) => [1, 2, 3].map(() => Math.floor(random() * id)),
};

/** Ten times the jobs would cost 10× as much each if time were quadratic; caches explain a little. */
const MOST_GROWTH = 2.5;

/** Each job reads its dependencies' results and gives its depth in the DAG. */
async function timeOnce(after: number[][]): Promise<{ buildMs: number; runMs: number }> {
  const depthFrom = (id: number, depths: Record<number, unknown>): number =>
    1 + after[id].reduce((deepest, first) => Math.max(deepest, depths[first] as number), 0);
  const job = ({ id, results }: JobContext): Promise<number> =>
    Promise.resolve(depthFrom(id as number, results));
  const beganMs = performance.now();
  const flow = new Workflow({ concurrency: 16 });
  after.forEach((ids, id) => flow.addJob(id, job, { after: ids }));
  const builtMs = performance.now();
  const results = await flow.run();
  const runMs = performance.now() - builtMs;
  const depths: number[] = [];
  for (const id of after.keys()) checkAnswer(results[id], (depths[id] = depthFrom(id, depths)));
  return { buildMs: builtMs - beganMs, runMs };
}

async function time(shape: Shape, count: number, rounds: number): Promise<[number, number]> {
  const random = seededRandom(count);
  const after = Array.from({ length: count }, (_, id) =>
    id === 0 ? [] : shape(id, count, random),
  );
  const samples = [];
  for (let round = 0; round < rounds; round++) samples.push(await timeOnce(after));
  return [median(samples.map(({ buildMs }) => buildMs)), median(samples.map(({ runMs }) => runMs))];
}

export async function benchWorkflows(quick: boolean): Promise<void> {
  const count = quick ? 5000 : 100_000;
  const rows = [];
  for (const [name, shape] of Object.entries(SHAPES)) {
    const [smallBuildMs, smallRunMs] = await time(shape, count / 10, quick ? 1 : 9);
    const [buildMs, runMs] = await time(shape, count, quick ? 1 : 3);
    const growth = (buildMs + runMs) / (10 * (smallBuildMs + smallRunMs));
    rows.push([name, buildMs, runMs, against(growth, { atMost: MOST_GROWTH })]);
  }
  const header = ["Shape", "Build, ms", "Run, ms", "Time per job, against a tenth of the jobs"];
  printTable(`A workflow of ${count.toLocaleString("en-US")} jobs`, header, rows);
  const longest = count * 10;
  const row = ["Chain", ...(await time(SHAPES.Chain, longest, 1))];
  printTable(`A workflow of ${longest.toLocaleString("en-US")} jobs`, header.slice(0, 3), [row]);
}
