import { CycleError, Graph, shortestPath } from "@lantern/core/graph";
import { storageContract } from "@lantern/core/graph/storage-contract";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterEach, beforeEach, expect, test } from "vitest";
import { LmdbGraphStorage } from "../examples/lmdb-graph-storage.js";

let folder: string;
let storage: LmdbGraphStorage;
const openStorage = () => (storage = new LmdbGraphStorage(join(folder, "graph.lmdb")));

beforeEach(() => {
  folder = mkdtempSync(join(tmpdir(), "lantern-graph-"));
  openStorage();
});

afterEach(async () => {
  await storage.close();
  rmSync(folder, { recursive: true });
});

test.each(storageContract)("keeps the contract: $name", ({ run }) => {
  expect(() => run(storage)).not.toThrow();
});

test("a reopened graph has its contents, and still enforces its traits", async () => {
  const traits = { directed: true, acyclic: true };
  const first = Graph.from(
    { edges: [{ tail: "a", head: "b", weight: 2 }] },
    { ...traits, storage },
  );
  first.addEdge("b", "c", { value: new Date(0) });
  const edges = first.edges();
  await storage.close();

  const graph = new Graph({ ...traits, storage: openStorage() });
  expect(shortestPath(graph, "a", "c")).toEqual({ vertices: ["a", "b", "c"], edges, weight: 3 });
  expect(() => graph.addEdge("c", "a")).toThrow(CycleError);
  graph.addEdge("a", "c");
  expect(shortestPath(graph, "a", "c").weight).toBe(1);
  expect(() => graph.clone({ storage })).toThrow("must be new");
});

test("a value that cannot be stored leaves nothing behind", () => {
  const graph = new Graph({ storage });
  expect(() => graph.addEdge("a", "b", { value: () => 1 })).toThrow("could not be cloned");
  expect([graph.vertexCount, graph.vertices(), graph.edges()]).toEqual([0, [], []]);
});
