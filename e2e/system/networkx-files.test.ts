import { connect } from "@lantern/client";
import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { afterAll, beforeAll, beforeEach, expect, test } from "vitest";
import { runLantern } from "../support/cli.js";
import { startServerProcess } from "../support/server-process.js";

const SCRIPT = fileURLToPath(new URL("networkx-files.py", import.meta.url));
const folder = mkdtempSync(join(tmpdir(), "lantern-networkx-"));

const NODES = {
  "007": { name: "Bond, J", age: 41, height: 1.83, retired: false },
  'a"b\\ <&>': { name: "two\nlines" },
  "José 😀": {},
  constructor: {},
};
const EDGES = [
  ["007", 'a"b\\ <&>', { weight: 1.5, label: "knows" }],
  ["007", 'a"b\\ <&>', { weight: -2, label: "owes" }],
  ["José 😀", "007", { weight: 1e21 }],
  ["José 😀", "José 😀", { weight: 0.1 }],
];

let server, db;

beforeAll(async () => {
  server = await startServerProcess();
  db = connect(server.address);
});

beforeEach(async () => {
  await db.deleteVertices((await db.scanVertices()).vertices.map(({ key }) => key));
});

afterAll(async () => {
  await db.close();
  await server.stop();
  rmSync(folder, { recursive: true });
});

function networkx(verb, name, graph) {
  const options = { input: JSON.stringify(graph), encoding: "utf8" };
  const python = spawnSync("/usr/bin/python3", [SCRIPT, verb, join(folder, name)], options);
  if (python.status === 0) return python.stdout && JSON.parse(python.stdout);
  throw new Error(`This test needs Debian's python3-networkx.\n${python.error ?? python.stderr}`);
}

async function lantern(verb, name, ...flags) {
  const address = ["--host", "127.0.0.1", "--port", String(server.port)];
  const result = await runLantern([...address, verb, join(folder, name), ...flags]);
  expect(result.status, result.stderr).toBe(0);
}

const brief = (edges) =>
  edges
    .map(([tail, head, { weight, label }]) => [tail, head, weight, label || ""].join("|"))
    .sort();
const storedEdges = async () =>
  brief((await db.scanEdges()).edges.map((edge) => [edge.tail, edge.head, edge]));

test.each(["graphml", "node-link"])("NetworkX reads our %s", async (format) => {
  await db.putVertices(
    Object.entries(NODES)
      .slice(0, 2)
      .map(([key, value]) => ({ key, value })),
  );
  await db.putVertex("constructor", null);
  await db.addEdges(EDGES.map(([tail, head, fields]) => ({ tail, head, ...fields })));
  await lantern("export", `ours.${format}`, "--format", format);
  const { directed, nodes, edges } = networkx("read", `ours.${format}`);
  expect(directed).toBe(true);
  expect(Object.keys(nodes).sort()).toEqual(Object.keys(NODES).sort());
  for (const [key, attributes] of Object.entries(NODES))
    expect(nodes[key]).toMatchObject(attributes);
  expect(brief(edges)).toEqual(brief(EDGES));
});

test.each(["theirs.graphml", "theirs.json"])("we read NetworkX's %s", async (name) => {
  networkx("write", name, { directed: true, nodes: NODES, edges: EDGES });
  await lantern("import", name);
  const { vertices } = await db.scanVertices();
  expect(Object.fromEntries(vertices.map(({ key, value }) => [key, value ?? {}]))).toEqual(NODES);
  expect(await storedEdges()).toEqual(brief(EDGES));
});

test.each(["both.graphml", "both.json"])("an undirected %s goes both ways", async (name) => {
  networkx("write", name, { directed: false, nodes: {}, edges: [[1, 0, { weight: 2 }]] });
  await lantern("import", name);
  expect(await storedEdges()).toEqual(["0|1|2|", "1|0|2|"]);
});

test("an edge list crosses in both directions", async () => {
  const edges = [
    ["007", "é", { weight: 2.5 }],
    ["é", "b", { weight: -1 }],
  ];
  networkx("write", "theirs.edgelist", { directed: true, nodes: {}, edges });
  await lantern("import", "theirs.edgelist");
  await lantern("export", "ours.edgelist");
  expect(brief(networkx("read", "ours.edgelist").edges)).toEqual(brief(edges));
});
