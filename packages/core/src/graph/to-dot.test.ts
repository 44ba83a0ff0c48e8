import { instance } from "@viz-js/viz";
import { expect, test } from "vitest";
import { Graph, htmlLabel, toDot } from "./index.js";

const graphviz = await instance();

const ENTITIES = { lt: "<", gt: ">", amp: "&", quot: '"', "#45": "-" };

/** The text that Graphviz draws in each vertex, and the vertices that each edge joins. */
function drawing(dot) {
  const svg = graphviz.renderString(dot, { format: "svg" });
  const labels = Array.from(svg.matchAll(/class="node">[^]*?<\/g>/g), ([node]) =>
    Array.from(node.matchAll(/>([^<]*)<\/text>/g), (match) => match[1])
      .join("\n")
      .replace(/&(#?\w+);/g, (_, name) => ENTITIES[name]),
  );
  const { edges = [] } = graphviz.renderJSON(dot) as { edges?: Record<string, number>[] };
  return { labels, edges: edges.map(({ tail, head }) => [tail, head]) };
}

test("writes graph, vertex and edge attributes", () => {
  const graph = new Graph({ directed: true, name: "deploy" });
  graph.addVertex("a", { attributes: { color: "red" } });
  graph.addEdge("a", "b", { weight: 2, type: "needs", attributes: { style: "dashed" } });
  const options = {
    attributes: { rankdir: "LR" },
    vertex: { shape: "box" },
    edge: (e) => ({ penwidth: e.weight }),
  };
  expect(toDot(graph, options).split("\n")).toEqual([
    'digraph "deploy" {',
    '  graph [rankdir="LR"];',
    '  "a" [color="red", shape="box"];',
    '  "b" [shape="box"];',
    '  "a" -> "b" [label="needs 2", style="dashed", penwidth="2"];',
    "}",
    "",
  ]);
});

test("Graphviz draws every key as its own text", () => {
  const keys = [
    "/srv/x:y.z",
    'a"b\\',
    "node",
    "<b>x</b>",
    "\\N",
    "a\nb",
    "&lt;",
    "%1",
    "",
    "🏮",
    '"]; x -- y',
    "k".repeat(2500),
  ];
  const graph = Graph.from({ edges: keys.slice(1).map((head, i) => ({ tail: keys[i], head })) });
  expect(drawing(toDot(graph))).toEqual({
    labels: keys,
    edges: keys.slice(1).map((_, i) => [i, i + 1]),
  });
});

test("keys that print alike stay apart", () => {
  const keys = [1, "1", { x: 1 }, { x: 1 }, "a\0b", "a\0c"];
  const { labels } = drawing(toDot(Graph.from({ vertices: keys.map((key) => ({ key })) })));
  expect([labels.length, ...labels.slice(0, 4)]).toEqual([6, "1", "1", '{"x":1}', '{"x":1}']);
});

test("HTML is text unless it is asked for", () => {
  const graph = new Graph();
  graph.addVertex("a", { attributes: { label: "<<b>bold</b>>", "odd name": 1, node: 2 } });
  graph.addVertex("b", { attributes: { label: htmlLabel("<b>bold</b>") } });
  expect(drawing(toDot(graph)).labels).toEqual(["<<b>bold</b>>", "bold"]);
  expect(() => htmlLabel("x>]; y [label=<z")).toThrow("balanced");
});
