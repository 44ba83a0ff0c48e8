// Compiled, never run, by types.test.ts.
import { Graph } from "../../graph/index.js";
import { decider, retry, RoutineGroup, Workflow } from "../index.js";

type Same<A, B> =
  (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;
declare function typeOf<A>(value: A): { is<B>(proof: Same<A, B>): void };

const flow = new Workflow({ concurrency: 4 });
flow.addJob("load", async ({ signal }) => signal.aborted);
flow.addJob("rank", async ({ results }) => results.load, { after: ["load"], retries: 2 });
typeOf((await flow.run()).rank).is<unknown>(true);

const chained = new Workflow()
  .addJob("load", async () => [1, 2])
  .addJob(7, () => "seven")
  .addJob(
    "rank",
    async ({ results }) => {
      typeOf(results.load).is<number[]>(true);
      typeOf(results[7]).is<string>(true);
      return results.load.length;
    },
    { after: ["load", 7], retries: 2 },
  )
  .addJob("apart", ({ results }) => typeOf(results.load).is<unknown>(true))
  .addDependency("load", "apart");
typeOf((await chained.run()).rank).is<number>(true);
typeOf(chained.job("load").result).is<number[] | undefined>(true);
typeOf(await chained.runJob("rank", { results: { load: [3] } })).is<number>(true);
// @ts-expect-error -- "rank" gives a number
chained.stopJob("rank", { as: "success", result: "one" });
export const anyWorkflow: Workflow = chained;

const declared = new Workflow<{ load: string[]; rank: number }>();
declared.addJob("load", () => ["a"]);
declared.addJob("rank", async ({ results }) => results.load[0].length, { after: ["load"] });
// @ts-expect-error -- "rank" must give a number
declared.putJob("rank", () => "first");

let looped = new Workflow();
for (const id of ["a", "b"]) looped = looped.addJob(id, () => id, { after: [] as string[] });

const graph = new Graph<string, number>({ directed: true });
Workflow.fromGraph(graph, {
  jobs: (vertex) => () => typeOf(vertex.value).is<number | undefined>(true),
});
Workflow.fromGraph(graph, { jobs: { a: ({ attempt }) => attempt } });

const group = new RoutineGroup({ cache: new Map<string, number>() });
typeOf(await group.spawn(async () => 1, { middleware: [retry()] }).result).is<number>(true);
const maybe = group.spawn(async () => 1, { middleware: [retry(), decider(() => true)] });
typeOf(await maybe.result).is<number | undefined>(true);
