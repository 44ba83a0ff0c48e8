import fc from "fast-check";
import { expect, test } from "vitest";
import { ends, sketch } from "../../algorithms/test-support/arbitrary-graphs.js";
import { failure } from "../../algorithms/test-support/brute-force.js";
import * as lib from "../index.js";
import { MemoryStorage } from "../storage/memory-storage.js";
import { OrderedList, Place } from "./ordered-list.js";

const CHANGES = {
  addEdge: (graph, a, b) => graph.addEdge(a, b),
  putVertex: (graph, a, b) => graph.putVertex(a, { side: [undefined, "left", "right"][b % 3] }),
  removeEdge: (graph, a, b) => graph.hasEdge(a, b) && graph.removeEdge(graph.edge(a, b)),
  removeVertex: (graph, a) => graph.hasVertex(a) && graph.removeVertex(a),
};

const reachesAll = (graph, root) =>
  graph.vertexCount === 0 ||
  (graph.hasVertex(root) && lib.descendants(graph, root).length === graph.vertexCount - 1);
const HOLDS = {
  acyclic: lib.isAcyclic,
  bipartite: (graph) => lib.bipartition(graph) !== undefined,
  rooted: reachesAll,
  tree: (graph, root) => reachesAll(graph, root) && lib.graphProperties(graph).forest,
};

test.each(["acyclic", "bipartite", "rooted", "tree", "acyclic, bipartite, rooted"])(
  "a change is refused exactly when the graph would stop being %s",
  (names) => {
    const traits = names.split(", ");
    const key = fc.nat(7);
    const verb = fc.constantFrom("addEdge", "addEdge", "addEdge", ...Object.keys(CHANGES));
    const steps = fc.array(fc.tuple(verb, key, key), { maxLength: 70, size: "max" });
    const check = (directed, steps) => {
      const restrictions = Object.fromEntries(traits.map((trait) => [trait, true]));
      let free = new lib.Graph<number>({ directed, multi: true });
      let graph = free.clone(restrictions);
      for (const [index, [verb, a, b]] of steps.entries()) {
        const next = free.clone();
        CHANGES[verb](next, a, b);
        if (traits.every((trait) => HOLDS[trait](next, free.keys()[0] ?? a))) {
          CHANGES[verb](graph, a, b);
          free = next;
        } else {
          expect(failure(() => CHANGES[verb](graph, a, b)).code).toBe("FAILED_PRECONDITION");
          if (verb !== "removeVertex")
            expect(() => next.clone(restrictions)).toThrow(lib.GraphError);
        }
        if (index === 30) graph = graph.clone();
      }
      expect([graph.vertices(), ends(graph.edges())]).toEqual([
        free.vertices(),
        ends(free.edges()),
      ]);
    };
    fc.assert(fc.property(fc.boolean(), steps, check));
  },
);

test("wouldCreateCycle foretells a cycle, and the error shows it", () => {
  const pairs = fc.array(fc.tuple(fc.nat(15), fc.nat(15)), { maxLength: 60, size: "max" });
  const check = (directed, pairs) => {
    const [guarded, free] = [true, false].map(
      (acyclic) => new lib.Graph<number>({ directed, acyclic, multi: true }),
    );
    for (const [tail, head] of pairs) {
      const known = free.hasVertex(tail) && free.hasVertex(head);
      const closes = tail === head || (known && lib.hasPath(free, head, tail));
      expect([guarded, free].map((g) => g.wouldCreateCycle(tail, head))).toEqual([closes, closes]);
      if (!closes) {
        for (const graph of [guarded, free]) graph.addEdge(tail, head);
        continue;
      }
      const { cycle } = failure(() => guarded.addEdge(tail, head));
      const isPath = cycle.slice(1).every((key, index) => free.hasEdge(cycle[index], key));
      expect([cycle[0], cycle.at(-1), isPath]).toEqual([head, tail, true]);
    }
  };
  fc.assert(fc.property(fc.boolean(), pairs, check));
});

const EDGE_COUNT = 100_000;
const scatter = (index, range) => (Math.imul(index + 1, 0x9e3779b1) >>> 0) % range;
const SHAPES = {
  "a chain, backwards": (i) => [EDGE_COUNT - i - 1, EDGE_COUNT - i],
  "a chain, in pieces": (i) => [(i * 7919) % EDGE_COUNT, ((i * 7919) % EDGE_COUNT) + 1],
  "a chain that grows towards one sink": (i) => (i % 2 ? [i - 3, i - 1] : [i, "sink"]),
  "a tangle": (i) =>
    [scatter(i, 30_011), scatter(i * 31, 29_989) + 0.5 * (i % 2)].sort((a, b) => a - b),
};

test.each(Object.keys(SHAPES))("preventing cycles in %s reads few edges for each", (shape) => {
  let reads = 0;
  class Counting extends MemoryStorage<unknown, unknown, unknown> {
    override edgesAt(key, end) {
      const edges = super.edgesAt(key, end);
      reads += 1 + edges.length;
      return edges;
    }
  }
  const graph = new lib.Graph({
    directed: true,
    acyclic: true,
    multi: true,
    storage: new Counting(),
  });
  for (let index = 0; index < EDGE_COUNT; index++) {
    const [tail, head] = SHAPES[shape](index);
    graph.addEdge(tail, tail === head ? "sink" : head);
  }
  expect(lib.isAcyclic(graph)).toBe(true);
  expect(reads / EDGE_COUNT).toBeLessThan(20);
});

test("tags keep rising wherever places crowd", () => {
  const list = new OrderedList();
  // Near the end already, as after very many appends.
  list.putAfter(list.start, new Place()).tag = list.end.tag - 100;
  let middle = list.start;
  for (let count = 0; count < 3000; count++) {
    list.putAfter(list.end.previous, new Place());
    list.putAfter(list.start, new Place());
    middle = list.putAfter(count % 2 ? middle.previous : middle, new Place());
  }
  const gaps = [];
  for (let place = list.start; place !== list.end; place = place.next)
    gaps.push(place.next.tag - place.tag);
  expect([gaps.length, Math.min(...gaps) > 0]).toEqual([9002, true]);
});

test("a tree can be built from edges in any order, and grows only from its root", () => {
  const edges = sketch("cd bc ab").edges();
  const tree = lib.Graph.from({ vertices: [{ key: "a" }], edges }, { directed: true, tree: true });
  expect(tree.root).toBe("a");
  expect(() => tree.addEdge("a", "d")).toThrow("would be a second parent");
  expect(() => tree.addVertex("x")).toThrow('cannot be reached from the root, "a"');
  expect(() => new lib.Graph({ tree: true, strict: true })).toThrow("cannot be strict");
});
