import type { Direction, Path } from "@lantern/client";
import { db } from "../data/server.js";
import { DIRECTIONS } from "../explore/explore-query.js";
import { pathsScene } from "../picture/paths-scene.js";
import type { Scene } from "../picture/scene.js";
import type { Address, IntegerRange } from "../shell/address.js";

export const HOPS: IntegerRange = { min: 1, max: 10, initial: 4 };
export const LEAST_HOPS: IntegerRange = { ...HOPS, initial: 1 };
export const LIMIT: IntegerRange = { min: 1, max: 50, initial: 10 };
export const FINDS = { paths: "Paths", cycles: "Cycles" };

export interface PathsQuery {
  find: keyof typeof FINDS;
  key: string;
  to: string;
  minHops: number;
  maxHops: number;
  limit: number;
  direction: Direction;
  /** As it was typed. */
  minWeight: string;
  /** None stands for all. */
  labels: string[];
}

export interface FoundPaths {
  scene: Scene;
  paths: Path[];
  truncated: boolean;
}

export function pathsQueryOf(address: Address): PathsQuery {
  const maxHops = address.integer("maxHops", HOPS);
  return {
    find: address.choice("find", FINDS) ?? "paths",
    key: address.text("key"),
    to: address.text("to"),
    minHops: Math.min(maxHops, address.integer("minHops", LEAST_HOPS)),
    maxHops,
    limit: address.integer("limit", LIMIT),
    direction: address.choice("direction", DIRECTIONS) ?? "out",
    minWeight: address.text("minWeight").trim(),
    labels: address.list("label"),
  };
}

export async function askPaths(
  query: PathsQuery,
  signal: AbortSignal,
): Promise<FoundPaths | undefined> {
  const { find, key, to, direction, minWeight, labels, ...bounds } = query;
  if (key === "" || (find === "paths" && to === "")) return undefined;
  const options = {
    ...bounds,
    minWeight: minWeight === "" ? undefined : Number(minWeight),
    labels: labels.length > 0 ? labels : undefined,
    signal,
  };
  const subject = JSON.stringify(query);
  if (find === "cycles") {
    const { cycles: paths, truncated } = await db.cycles(key, options);
    const found = { start: key, paths, ends: [] };
    return {
      paths,
      truncated,
      scene: await pathsScene({ subject, arrangement: "web" }, found, signal),
    };
  }
  const { paths, truncated } = await db.paths(key, to, { ...options, direction });
  const found = { start: key, paths, ends: [{ key: to, role: "seed" as const }] };
  return {
    paths,
    truncated,
    scene: await pathsScene({ subject, arrangement: "columns" }, found, signal),
  };
}
