import { describe, expect, test } from "vitest";
import { Lantern } from "./lantern.js";
import { allPages } from "./test-support/pages.js";

function open(options = {}) {
  const clock = { nowMs: 1e12 };
  return { clock, db: new Lantern({ clock: () => clock.nowMs, autoSweep: false, ...options }) };
}

const range = (count, make) => Array.from({ length: count }, (_, index) => make(index));
const headsOf = (subgraph) => subgraph.edges.map((edge) => edge.head);

describe("expiry", () => {
  test("with the sweep off, what has expired is absent from gets, scans and walks alike", () => {
    const { db, clock } = open();
    db.putVertex("a", "A", { ttl: "1h" });
    db.addEdge("a", "b", { ttl: "1s" });
    clock.nowMs += 1000;
    expect(db.stats()).toMatchObject({ vertices: 2, edges: 1 });
    expect([db.getVertex("b"), db.getEdge("a", "b")]).toEqual([undefined, undefined]);
    expect(db.scanVertices().vertices.map((vertex) => vertex.key)).toEqual(["a"]);
    expect([db.scanEdges().edges, db.listEdges("a").edges, db.illuminate("a").edges]).toEqual([
      [],
      [],
      [],
    ]);
    expect(db.degree("a")).toEqual({ in: 0, out: 0 });
  });

  test("an edge does not return with the vertex that took it along", () => {
    const { db, clock } = open();
    db.addEdge("a", "b", { ttl: "60s" });
    db.putVertex("b", "B", { ttl: "1s" });
    clock.nowMs += 2000;
    db.putVertex("b", "B");
    expect(db.getEdge("a", "b")).toBeUndefined();
    expect(db.illuminate("a").edges).toEqual([]);
  });

  test("a clock that goes back revives nothing", () => {
    const { db, clock } = open();
    db.putVertex("a", "A", { ttl: "1s" });
    clock.nowMs += 1000;
    expect(db.getVertex("a")).toBeUndefined();
    clock.nowMs -= 500;
    expect(db.getVertex("a")).toBeUndefined();
  });

  test("an edge added to many times loses its contributions one by one", () => {
    const { db, clock } = open();
    const count = 100_000;
    db.addEdges(
      range(count, (index) => ({ tail: "a", head: "b", ttlMs: 1 + ((index * 7919) % count) })),
    );
    for (let left = count; left > 0; left -= 12_500, clock.nowMs += 12_500) {
      expect(db.getEdge("a", "b")?.weight).toBe(left);
      db.sweep();
      expect(db.stats().contributions).toBe(left);
    }
    expect(db.getEdge("a", "b")).toBeUndefined();
  });

  test("a sum is the same to the last bit whatever the order of the adds, swept or not", () => {
    const parts = range(200, (index) => ({
      tail: "a",
      head: "b",
      weight: 1.1 ** index / 7,
      ttlMs: 1 + ((index * 37) % 200),
    }));
    const weights = [parts, parts.toReversed()].flatMap((edges) => {
      const { db, clock } = open();
      db.addEdges(edges);
      clock.nowMs += 77;
      const before = db.getEdge("a", "b")?.weight;
      db.sweep();
      return [before, db.getEdge("a", "b")?.weight];
    });
    expect(new Set(weights).size).toBe(1);
  });

  test("a sum too large for a double stays finite, and recovers", () => {
    const { db, clock } = open();
    db.addEdge("a", "b", { weight: 1e308, ttlMs: 1 });
    expect(db.addEdge("a", "b", { weight: 1e308, ttlMs: 2 })).toBe(Number.MAX_VALUE);
    clock.nowMs += 1;
    expect(db.getEdge("a", "b")?.weight).toBe(1e308);
  });
});

describe("a vertex with more edges than a position hint can count", () => {
  const count = 70_000;
  const hub = (options = {}) => {
    const opened = open(options);
    opened.db.addEdges(
      range(count, (index) => ({ tail: "hub", head: `v${index}`, weight: index })),
    );
    return opened;
  };

  test("its top ten costs ten edges, after an add or a delete too", () => {
    const { db } = hub({ limits: { maxExaminedEdges: 10 } });
    expect(headsOf(db.illuminate("hub")).at(0)).toBe("v69999");
    db.addEdge("hub", "v3", { weight: 1e6 });
    db.addEdge("hub", "v66000", { weight: 1e6 });
    db.deleteEdge("hub", "v69999");
    expect(headsOf(db.illuminate("hub")).slice(0, 3)).toEqual(["v66000", "v3", "v69998"]);
    expect(() => db.illuminate("hub", { lightest: true })).toThrow("maxExaminedEdges is 10");
  });

  test("equal weights and a half-life do not make its top ten dearer", () => {
    const { db, clock } = open({ limits: { maxExaminedEdges: 10 } });
    db.setHalfLife("", "1h");
    db.addEdges(range(5000, (index) => ({ tail: "hub", head: `v${9999 - index}` })));
    clock.nowMs += 1234;
    expect(headsOf(db.illuminate("hub"))).toEqual(range(10, (index) => `v${5000 + index}`));
  });

  test("its edges can be paged through even when they are more than one query may examine", () => {
    const { db } = hub({ limits: { maxExaminedEdges: 700 } });
    const expected = range(count, (index) => `v${index}`).sort();
    expect(
      allPages("edges", (cursor) => db.listEdges("hub", { cursor })).map((edge) => edge.head),
    ).toEqual(expected);
    expect(
      allPages("edges", (cursor) => db.scanEdges({ cursor })).map((edge) => edge.head),
    ).toEqual(expected);
  });

  test("deleting it hides its edges at once, and frees them later", () => {
    const { db } = hub();
    db.deleteVertex("hub");
    db.addEdge("hub", "v1");
    expect(db.stats().edges).toBe(count + 1);
    expect([db.degree("hub").out, db.degree("v2").in]).toEqual([1, 0]);
    db.sweep();
    expect(db.stats().edges).toBe(1);
  });
});

describe("decay", () => {
  test("sixty one-minute steps and one hour give the same weight", () => {
    const weights = [1, 60].map((steps) => {
      const { db, clock } = open();
      db.setHalfLife("", "25m");
      db.addEdge("a", "b", { weight: 8 });
      for (let step = 0; step < steps; step++) {
        clock.nowMs += 3_600_000 / steps;
        db.sweep();
        db.illuminate("a");
      }
      return db.getEdge("a", "b")!.weight;
    });
    expect(weights[0]).toBe(weights[1]);
    expect(weights[0]).toBeCloseTo(8 * 2 ** (-60 / 25), 12);
  });

  test("weights and ranks are still right after 100,000 half-lives", () => {
    const { db, clock } = open();
    db.setHalfLife("", "1s");
    db.addEdge("a", "ancient", { weight: 1e300 });
    db.addEdge("a", "b", { weight: 5 });
    clock.nowMs += 100_000_250;
    db.addEdge("a", "b", { weight: 3 });
    db.addEdge("a", "c", { weight: 8, eventTime: clock.nowMs - 2000 });
    clock.nowMs += 500;
    const { edges } = db.illuminate("a");
    expect(edges.map((edge) => edge.head)).toEqual(["b", "c", "ancient"]);
    [3 * Math.SQRT1_2, 2 * Math.SQRT1_2, 0].forEach((weight, row) =>
      expect(edges[row].weight).toBeCloseTo(weight, 9),
    );
  });
});

test("a cursor from another call, or from nowhere, is refused", () => {
  const { db } = open();
  db.addEdges([
    { tail: "a", head: "b" },
    { tail: "a", head: "c" },
  ]);
  const { cursor } = db.scanVertices({ limit: 1 });
  for (const bad of [cursor, "?", "bnVsbA"])
    expect(() => db.scanEdges({ cursor: bad })).toThrow("the cursor did not come from");
});
