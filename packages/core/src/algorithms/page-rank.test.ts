import { expect, test } from "vitest";
import { Graph, pageRank } from "../graph/index.js";
import { forAllGraphs, sketch } from "./test-support/arbitrary-graphs.js";
import { arcsOf, total } from "./test-support/brute-force.js";

test.each([false, true])("ranks satisfy the PageRank equation (weighted: %s)", (weighted) => {
  forAllGraphs({}, (graph) => {
    const ranks = pageRank(graph, { weighted, damping: 0.7 });
    const arcs = arcsOf(graph).map((arc) => (weighted ? arc : { ...arc, weight: 1 }));
    const chance = (from, to) => {
      const leaving = arcs.filter((arc) => arc.from === from);
      if (total(leaving) === 0) return 1 / ranks.size;
      return total(leaving.filter((arc) => arc.to === to)) / total(leaving);
    };
    for (const [key, rank] of ranks) {
      const inflow = [...ranks].reduce((sum, [from, has]) => sum + has * chance(from, key), 0);
      expect(rank).toBeCloseTo(0.3 / ranks.size + 0.7 * inflow, 8);
    }
  });
});

test("stops after the rounds asked for", () => {
  const ranks = pageRank(sketch("ab"), { damping: 0.5, iterations: 1 });
  expect(Object.fromEntries(ranks)).toEqual({ a: 0.375, b: 0.625 });
  expect(pageRank(new Graph()).size).toBe(0);
});

test("refuses settings and weights that mean nothing", () => {
  expect(() => pageRank(sketch("ab"), { damping: 85 })).toThrow("damping must be from 0 to 1");
  expect(() => pageRank(sketch("ab"), { iterations: Infinity })).toThrow("must be finite");
  expect(() => pageRank(sketch("ab:-1"), { weighted: true })).toThrow("is negative");
});
