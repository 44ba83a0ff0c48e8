import type { EdgeInput } from "@lantern/core";
import { readFileSync } from "node:fs";
import { basename } from "node:path";
import { seededRandom } from "./random.js";

export type WeightedEdge = EdgeInput & { weight: number };

export interface EdgeList {
  name: string;
  /** Every pair both ways, and none twice. */
  edges: WeightedEdge[];
  /** Every vertex, shuffled. */
  seeds: string[];
}

/** The file's edges, or a seeded power-law graph of about 200,000. */
export function loadEdgeList(file: string | undefined): EdgeList {
  const pairs = file === undefined ? powerLawPairs() : readPairs(file);
  const edges = new Map<string, WeightedEdge>();
  for (const { tail, head, weight } of pairs) {
    edges.set(`${tail}\n${head}`, { tail, head, weight });
    edges.set(`${head}\n${tail}`, { tail: head, head: tail, weight });
  }
  const random = seededRandom(1);
  const seeds = [...new Set(pairs.flatMap(({ tail, head }) => [tail, head]))]
    .map((key) => ({ key, place: random() }))
    .sort((a, b) => a.place - b.place)
    .map(({ key }) => key);
  const source = file === undefined ? "a power-law graph" : basename(file);
  return {
    name: `${source} (${seeds.length} vertices, ${edges.size} edges)`,
    edges: [...edges.values()],
    seeds,
  };
}

/**
 * Draws vertex numbers below `count` so that vertex n's share falls as n^(-2/3), which gives degrees
 * a power law with exponent 2.5. The numbers are scrambled, so that the hubs are not neighbours.
 */
export function powerLawVertices(count: number, seed: number): () => number {
  const random = seededRandom(seed);
  return () => (Math.floor(count * random() ** 3) * 7919) % count;
}

function powerLawPairs(): WeightedEdge[] {
  const vertex = powerLawVertices(10_000, 2);
  const random = seededRandom(3);
  return Array.from({ length: 100_000 }, () => ({
    tail: `v${vertex()}`,
    head: `v${vertex()}`,
    weight: Math.ceil(10 * random()) / 2,
  }));
}

/** Columns named like `userId,movieId` hold two kinds of key, which get a letter each. */
function readPairs(file: string): WeightedEdge[] {
  const rows = readFileSync(file, "utf8")
    .trim()
    .split(/\r?\n/)
    .map((line) => line.split(","));
  const header = Number.isNaN(Number(rows[0][2])) ? rows.shift()! : ["", ""];
  const [tailKind, headKind] = header.map((name) => (name.endsWith("Id") ? name[0] : ""));
  return rows.map(([tail, head, weight]) => ({
    tail: tailKind + tail,
    head: headKind + head,
    weight: Number(weight),
  }));
}

export function* inChunks<T>(items: readonly T[], size: number): Generator<T[]> {
  for (let start = 0; start < items.length; start += size) yield items.slice(start, start + size);
}
