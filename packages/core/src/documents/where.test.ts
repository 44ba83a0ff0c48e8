import { expect, test } from "vitest";
import { Lantern } from "../embedded/lantern.js";
import { openDocuments } from "./index.js";

const heads = (subgraph) => subgraph.edges.map(({ head }) => head);

test.each([
  ["this.value.stock > 0", "json"],
  ["this.value == 7 && type(this.value) == int", "int"],
  ["this.value < timestamp('2000-01-01T00:00:00Z')", "time"],
  ["this.value == b'\\x01'", "bytes"],
  ["this.value == null && this.key.startsWith('i')", "implied"],
  ["this.ref.gtype == 't' && this.attributes.stock == 0", "t:1"],
])("%s chooses before the top k", async (where, key) => {
  const graph = new Lantern({ autoSweep: false });
  await openDocuments(graph).docs.put([
    { ref: { gtype: "t", gid: "1" }, attributes: { stock: 0 } },
  ]);
  const values = {
    heavy: "",
    json: { stock: 1 },
    int: 7n,
    time: new Date(0),
    bytes: Uint8Array.of(1),
  };
  for (const [name, value] of Object.entries(values)) graph.putVertex(name, value);
  for (const head of ["heavy", "implied", "t:1", ...Object.keys(values)])
    graph.addEdge("seed", head);
  expect(heads(graph.illuminate("seed", { k: 1, where }))).toEqual([key]);
});

test("it needs the document layer, and its cost is bounded over the whole query", () => {
  const graph = new Lantern({ autoSweep: false });
  for (let n = 0; n < 80; n++) {
    graph.putVertex(`v${n}`, "a".repeat(500_000));
    graph.addEdge("seed", `v${n}`);
  }
  const run = (where) => () => graph.illuminate("seed", { where });
  expect(run("true")).toThrow("openDocuments");
  openDocuments(graph);
  expect(run("this.value.contains('b')")).toThrow("narrow the query");
  expect(run("value")).toThrow("where is not valid CEL");
  expect(heads(graph.illuminate("seed", { k: 1 }))).toEqual(["v0"]);
});
