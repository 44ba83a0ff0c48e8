import { instance } from "@viz-js/viz";
import fc from "fast-check";
import { expect, test } from "vitest";
import { read } from "../test-support/read.js";

const id = fc.constantFrom(
  "a",
  "b",
  "c",
  "_d1",
  "é",
  "7",
  "-1.5",
  '"a"',
  '"x y"',
  '"q\\"r"',
  '"a" + "b"',
  '"node"',
  '"->"',
);
const node = fc.tuple(id, fc.constantFrom("", "", ":p", ":p:n")).map((parts) => parts.join(""));
const weights = fc.constantFrom("[weight=2]", '[color=red, weight="3"]', "[weight=4;][style=bold]");
const gap = fc.constantFrom(";", "\n", " /* a -> z */ ", " // z\n", "\n# 1 z\n");
const { body } = fc.letrec((tie) => ({
  subgraph: fc
    .tuple(fc.constantFrom("", "subgraph "), tie("body"))
    .map(([keyword, body]) => `${keyword}{${body}}`),
  end: fc.oneof({ maxDepth: 2, depthIdentifier: "dot" }, node, node, node, tie("subgraph")),
  statement: fc.oneof(
    fc
      .tuple(
        fc.array(tie("end"), { minLength: 1, maxLength: 3 }),
        fc.option(weights, { nil: "", freq: 2 }),
      )
      .map(([ends, attributes]) => `${ends.join(" ARROW ")} ${ends.length > 1 ? attributes : ""}`),
    fc.oneof(
      weights.map((attributes) => `edge ${attributes}`),
      fc.constant("rankdir=LR"),
    ),
  ),
  body: fc
    .array(fc.tuple(tie("statement"), gap), { maxLength: 4 })
    .map((all) => all.flat().join("")),
}));

test("any graph is read as Graphviz reads it", async () => {
  const viz = await instance();
  await fc.assert(
    fc.asyncProperty(fc.boolean(), body, async (directed, body) => {
      const text = `${directed ? "digraph" : "graph"} {${body}}`.replaceAll(
        "ARROW",
        directed ? "->" : "--",
      );
      const rendered = viz.renderString(text, { format: "dot_json", engine: "osage" });
      const { objects = [], edges = [], _subgraph_cnt: subgraphs } = JSON.parse(rendered);
      const ours = await read(text, { undirected: false });
      expect(ours.vertices.map(({ key }) => key).sort()).toEqual(
        objects
          .slice(subgraphs)
          .map(({ name }) => name)
          .sort(),
      );
      const pair = ({ tail, head, weight }) =>
        `${objects[tail].name}>${objects[head].name} ${weight ?? ""}`.trim();
      expect(ours.pairs.sort()).toEqual(edges.map(pair).sort());
    }),
    { numRuns: 150 },
  );
});

test.each([
  ["strict digraph { a -> b [weight=1]; a -> b [weight=2] }", ["a>b 2"]],
  ["graph { a -- b [label=x] }", ["a>b x", "b>a x"]],
  ["DiGraph G { a -> subgraph s { b c } }", ["a>b", "a>c"]],
  ['digraph { "long \\\nname" -> <<b>x</b>> }', ["long name><b>x</b>"]],
  ['digraph { a -> b [label="\\N"] }', ["a>b"]],
  ["digraph{a->b->-1}", ["a>b", "b>-1"]],
])("%s", async (text, pairs) => {
  expect((await read(text)).pairs).toEqual(pairs);
});

test.each([
  ["digraph {\n web-1 -> db-2 }", 'line 2: a hyphen follows "web"'],
  ["digraph { my-node -> b }", 'a hyphen follows "my"'],
  ["digraph { a -- b }", 'expected "->" in this kind of graph'],
  ["digraph { a -> b", "found the end of the file"],
  ['digraph { "a -> b }', "a quote is never closed"],
  ["digraph { a } digraph { b }", "which holds one graph"],
  [`digraph ${"{".repeat(5000)}`, "nested more than 100 deep"],
])("refuses %.30s", async (text, message) => {
  await expect(read(text)).rejects.toThrow(message);
});
