import { RoutineGroup } from "@lantern/core/tasks";
import PQueue from "p-queue";
import { against, printTable } from "../harness/report.js";
import { race, type Contender } from "./rounds.js";

const CONCURRENCY = 16;
const TIMEOUT_MS = 60_000;

const one = (): Promise<number> => Promise.resolve(1);
const sum = (values: number[]): number => values.reduce((total, value) => total + value, 0);

/** For each way of using a queue: Lantern, then p-queue. */
function scenarios(count: number): Record<string, [Contender, Contender]> {
  const each = <T>(make: () => T): T[] => Array.from({ length: count }, make);
  const newGroup = (): RoutineGroup => new RoutineGroup({ concurrency: CONCURRENCY });
  const newQueue = (): PQueue => new PQueue({ concurrency: CONCURRENCY });
  const total = async (add: () => Promise<number>): Promise<number> =>
    sum(await Promise.all(each(add)));
  const counted = async (
    add: (task: () => Promise<number>) => unknown,
    wait: () => Promise<unknown>,
  ): Promise<number> => {
    let done = 0;
    for (let n = 0; n < count; n++) add(() => Promise.resolve(done++));
    await wait();
    return done;
  };
  const ifLive = ({ signal }: { signal?: AbortSignal }): number => (signal?.aborted ? 0 : 1);
  const [group, queue] = [newGroup(), newQueue()];
  return {
    "Start all, wait for all": [
      () =>
        counted(
          (task) => group.spawn(task),
          () => group.wait(),
        ),
      () =>
        counted(
          (task) => queue.add(task),
          () => queue.onIdle(),
        ),
    ],
    "Await every result": [
      () => total(() => group.spawn(one).result),
      () => total(() => queue.add(one)),
    ],
    "With a timeout each": [
      () => total(() => group.spawn(one, { timeoutMs: TIMEOUT_MS }).result),
      () => total(() => queue.add(one, { timeout: TIMEOUT_MS })),
    ],
    "With a signal each, and reading it": [
      () => total(() => group.spawn(ifLive).result),
      () => total(() => queue.add(ifLive, { signal: new AbortController().signal })),
    ],
  };
}

export async function benchRoutines(quick: boolean): Promise<void> {
  const count = quick ? 2000 : 50_000;
  const rows = [];
  for (const [name, contenders] of Object.entries(scenarios(count))) {
    const [oursMs, theirsMs] = await race(contenders, count, quick ? 1 : 5);
    const rates = [oursMs, theirsMs].map((ms) => (count / ms) * 1000);
    rows.push([name, ...rates, against(theirsMs / oursMs, { atLeast: 1 })]);
  }
  const title = `${count.toLocaleString("en-US")} empty routines, ${CONCURRENCY} at a time`;
  printTable(title, ["Use", "Lantern, /s", "p-queue, /s", "Ratio"], rows);
}
