import Graphology from "graphology";
import { describe, expect, test } from "vitest";
import { Graph } from "../../graph/graph.js";
import { writeGraph } from "../index.js";
import { read, readSkipping } from "../test-support/read.js";

const graphml = (body, keys = "") =>
  `<?xml version="1.0" encoding="UTF-8"?><graphml>${keys}<graph edgedefault="directed">${body}</graph></graphml>`;
const WEIGHT_KEY =
  '<key id="w" for="edge" attr.name="weight" attr.type="double"><default>2</default></key>';

describe("an edge from a to b that weighs 2", () => {
  test.each([
    ["json", { vertices: [{ key: "a" }], edges: [{ tail: "a", head: "b", weight: 2 }] }],
    ["json", [{ Origin: "a", Destination: "b", count: "2" }]],
    ["json", [["a", "b", 2]]],
    [
      "node-link",
      { nodes: [{ id: "a" }, { id: "b" }], links: [{ source: "a", target: "b", value: 2 }] },
    ],
    [
      "node-link",
      { nodes: [{ name: "b" }, { name: "a" }], links: [{ source: 1, target: 0, value: 2 }] },
    ],
    [
      "node-link",
      { nodes: [{ id: "a" }], edges: [{ source: { id: "a" }, target: { id: "b" }, weight: 2 }] },
    ],
    [
      "graphlib",
      { digraph: true, vertexes: null, edges: [{ key: 1, head: "a", tail: "b", weight: 2 }] },
    ],
    [
      "graphlib",
      { options: { directed: true }, nodes: [{ v: "a" }], edges: [{ v: "a", w: "b", value: 2 }] },
    ],
    [
      "dagger",
      {
        nodes: null,
        edges: [{ node: { attributes: { weight: 2 } }, from: { xid: "a" }, to: { xid: "b" } }],
      },
    ],
    ["jsonl", '{"src":"a","dst":"b","weight":2}\r\n\r\n'],
    ["yaml", "# roads\nedges:\n  - {from: a, to: b, weight: 2}"],
    ["yaml", "usual: &usual {weight: 2}\nedges:\n  - <<: *usual\n    tail: a\n    head: b"],
    ["graphml", graphml('<edge source="a" target="b"/>', WEIGHT_KEY)],
    ["dot", "// roads\ndigraph { a -> b [weight=2] }"],
  ])("%s: %j", async (format, content) => {
    const { pairs, report } = await read(
      typeof content === "string" ? content : JSON.stringify(content),
    );
    expect([report.format, pairs]).toEqual([format, ["a>b 2"]]);
  });
});

test("graphology and we read each other", async () => {
  const theirs = new Graphology({ type: "mixed" });
  theirs.mergeDirectedEdge("a", "b", { weight: 2 });
  theirs.mergeUndirectedEdge("b", "c", { label: "x" });
  theirs.setNodeAttribute("a", "age", 7);
  const { pairs, vertices } = await read(JSON.stringify(theirs.export()));
  expect(pairs).toEqual(["a>b 2", "b>c x", "c>b x"]);
  expect(vertices[0]).toEqual({ key: "a", value: { age: 7 } });

  const ours = Graph.from(
    {
      vertices: [{ key: "a" }, { key: "b" }],
      edges: [{ tail: "a", head: "b", weight: 3 }],
    },
    { directed: true },
  );
  const copy = Graphology.from(JSON.parse(await writeGraph(ours, "graphology")));
  expect([copy.type, copy.getEdgeAttribute("a", "b", "weight")]).toEqual(["directed", 3]);
});

test.each([
  [
    '[{"tail":1234567890123456789,"head":1234567890123456788}]',
    "1234567890123456789>1234567890123456788",
  ],
  ["edges:\n- {tail: 007, head: 65e1337962}", "007>65e1337962"],
  ["edges:\n- {tail: no, head: 1.10, label: True}", "no>1.10 True"],
  ["edges:\n- [0x10, 1e3, 1e3]", "0x10>1e3 1000"],
])("keys keep their spelling: %s", async (text, pair) => {
  expect((await read(text)).pairs).toEqual([pair]);
});

test("one link astray does not turn ids into positions", async () => {
  const links = [
    { source: 1, target: 2 },
    { source: 2, target: 7 },
  ];
  const text = JSON.stringify({ nodes: [{ id: "2" }, { id: "1" }, { id: "3" }], links });
  expect((await read(text)).pairs).toEqual(["1>2", "2>7"]);
});

test("an attribute can be chosen as the key", async () => {
  const node = (id, name) => `<node id="${id}"><data key="name">${name}</data></node>`;
  const text = graphml(`${node("n0", "ann")}${node("n1", "bob")}<edge source="n1" target="n0"/>`);
  const { pairs, vertices } = await read(text, { key: "name" });
  expect([pairs, vertices]).toEqual([["bob>ann"], [{ key: "ann" }, { key: "bob" }]]);
});

test("XML is read in the encoding that it has", async () => {
  const text = graphml('<edge source="José" target="b"/>');
  for (const declared of [text, text.replace("UTF-8", "ISO-8859-1")]) {
    expect((await read(Buffer.from(declared, "latin1"))).pairs).toEqual(["José>b"]);
  }
});

test.each([
  ['{"tail":"a","head":"b"}\n{"tail":"a",\n', "line 2: the JSON is not valid"],
  ['{"tail":"a","head":"b"}\n{"tail":"a"}', 'line 2, column "head": the head is missing'],
  [
    '{"links":[{"source":"a","target":"b"},{"source":"a","target":"b","value":NaN}]}',
    'links[1], column "value"',
  ],
  ['{"nodes":[{"id":1},{"id":"1"}],"links":[["a","b"]]}', "nodes[1]: an earlier vertex"],
  [graphml('<edge source="a" target="b"/>\n<hyperedge/>'), "line 2: a hyperedge"],
  [
    '{"tail":"a","head":"b"}\n{"key":"t","value":"0000-01-01T00:00:00Z","valueType":"timestamp"}',
    "years 1 to 9999",
  ],
  ['{"tail":"a","head":"b"}\n{"tail":"a","head":"b","eventTime":"0000-01-01"}', "years 1 to 9999"],
  ['{"tail":"a","head":"b"}\n{"key":"\\ud800"}', "well-formed"],
])("a bad row is placed: %s", async (text, message) => {
  const { bad, pairs } = await readSkipping(text);
  expect(bad.map((row) => row.message)).toEqual([expect.stringContaining(message)]);
  expect(pairs).toEqual(["a>b"]);
});

test.each([
  ["json", '```json\n{"edges": []}\n```', "line 1, character 1: remove the Markdown fence"],
  ["json", '{"edges": [\r\n  // none\r\n]}', "line 2, character 1: remove the comment"],
  ["yaml", "```yaml\nedges: []\n```", "line 1, character 1: remove the Markdown fence"],
  ["yaml", "edges:\n  - tail:\u00a0a\n    head: b", "line 2, character 5: a no-break space"],
])("what a copy from a page left in %s is named: %j", async (format, text, message) => {
  await expect(read(text, { format })).rejects.toThrow(message);
});

const aliases = Array.from(
  { length: 9 },
  (_, i) => `a${i + 1}: &a${i + 1} [${`*a${i},`.repeat(9)}]`,
);

test.each([
  ["nested YAML aliases", `a0: &a0 [x]\n${aliases.join("\n")}\nedges: []`, "repeats an anchor"],
  ["deep YAML", `edges: ${"[".repeat(300)}${"]".repeat(300)}`, "nested more than 100"],
  [
    "a YAML list given twice",
    "edges: [[a, b]]\nedges: [[c, d]]",
    'line 2, character 1: "edges" is given twice',
  ],
  ["two YAML documents", "edges: [[a, b]]\n---\nedges: [[c, d]]", "multiple documents"],
  ["large YAML", `edges:\n${"#".repeat(2 ** 23)}`, "larger than 8 MiB"],
  [
    "an XML entity",
    '<!DOCTYPE graphml [<!ENTITY e "x">]><graphml><graph><node id="&e;"/></graph></graphml>',
    "undefined entity",
  ],
  ["deep XML", `<graphml>${"<a>".repeat(200)}`, "nested more than 100"],
  ["XML cut short", graphml("").slice(0, -10), "the XML is not valid"],
  ["other XML", '<?xml version="1.0"?><gexf/>', 'its root is "gexf"'],
  ["a deep value", `{"key":"a","value":${"[".repeat(9000)}${"]".repeat(9000)}}`, "maxJsonDepth"],
  [
    "JSON that is no graph",
    '{"nodes":[{"id":1}],"adjacency":[[]]}',
    'no list called "edges" or "links"',
  ],
])("%s is refused", async (_, text, message) => {
  await expect(read(text)).rejects.toThrow(message);
});
