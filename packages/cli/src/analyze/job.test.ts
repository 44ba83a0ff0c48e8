import { expect, it } from "vitest";
import { CATALOGUE } from "./catalogue.js";
import { EdgeList } from "./edge-list.js";
import { runJob } from "./job.js";

const DIAMOND = "a b 1, a c 3, b c 1, b d 4, c d 1";

function analyze(algorithm, settings = {}, edges = DIAMOND, undirected = false) {
  const list = new EdgeList();
  for (const [tail, head, weight] of edges.split(", ").map((edge) => edge.split(" "))) {
    list.addEdge({ tail, head, weight: Number(weight) });
  }
  const columns = list.toColumns(undirected);
  return runJob({ columns, algorithm, settings, limit: Infinity, needsPicture: true });
}

const brief = ({ rows }) =>
  rows
    .map((row) =>
      Object.values(row)
        .flat()
        .filter((cell) => cell !== undefined)
        .join(" "),
    )
    .join(", ");

it.each([
  ["degree", {}, "b 3 1 2, c 3 2 1, a 2 0 2, d 2 2 0"],
  ["topological-sort", {}, "a, b, c, d"],
  ["cycle", {}, ""],
  ["bfs", { from: "b" }, "b 0, c 1 b, d 1 b"],
  ["distances", { from: "a" }, "a 0, b 1, c 2, d 3"],
  ["shortest-path", { from: "a", to: "d" }, "a b 1, b c 1, c d 1"],
  ["min-cut", { from: "a", to: "d" }, "a b 1, c d 1"],
  ["transitive-reduction", {}, "a b 1, b c 1, c d 1"],
])("finds the %s", (algorithm, settings, rows) => {
  expect(brief(analyze(algorithm, settings))).toBe(rows);
});

it.each([
  ["max-flow", { from: "a", to: "d" }, { flow: 2 }],
  ["min-spanning-tree", {}, { weight: 3 }],
  ["max-spanning-tree", { from: "a" }, { weight: 8 }],
  ["matching", { weighted: true }, { weight: 7 }],
  ["colouring", {}, { colours: 3 }],
])("totals the %s", (algorithm, settings, totals) => {
  expect(analyze(algorithm, settings).totals).toEqual(totals);
});

it.each(Object.keys(CATALOGUE))("runs %s on an empty graph, or names the missing key", (name) => {
  const { needs } = CATALOGUE[name];
  const columns = new EdgeList().toColumns(false);
  const settings = needs ? { from: "a", to: "b" } : {};
  const run = () => runJob({ columns, algorithm: name, settings, limit: 9, needsPicture: true });
  if (needs) expect(run).toThrow('vertex "a" not found');
  else expect(run().rows).toEqual([]);
});

it("adds up repeated edges, and lets the heavier way stand for an undirected one", () => {
  const edges = "a b 1, a b 2, b a 2";
  expect(brief(analyze("shortest-path", { from: "b", to: "a" }, edges, true))).toBe("b a 3");
});

it("takes a pair of opposite edges for one bridge only when undirected", () => {
  expect(brief(analyze("bridges", {}, "a b 1, b a 1", true))).toBe("a b 1");
  expect(brief(analyze("bridges", {}, "a b 1, b a 1"))).toBe("");
});

it("names its limit", () => {
  const list = new EdgeList(2);
  list.addEdge({ tail: "a", head: "b" });
  expect(() => list.addVertex("c")).toThrow("at most 2 vertices");
});
