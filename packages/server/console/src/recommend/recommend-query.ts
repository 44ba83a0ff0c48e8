import type { Ranking, Recommendation, RecommendMethod } from "@lantern/client";
import { db } from "../data/server.js";
import { pathsScene } from "../picture/paths-scene.js";
import type { Scene } from "../picture/scene.js";
import type { Address, IntegerRange } from "../shell/address.js";

export const LIMIT: IntegerRange = { min: 1, max: 30, initial: 10 };
export const METHODS: Record<RecommendMethod, string> = { walk: "Walk", pagerank: "PageRank" };

export interface RecommendQuery {
  key: string;
  limit: number;
  method: RecommendMethod;
  prefix: string;
  where: string | undefined;
  /** None stands for all. */
  labels: string[];
}

export function recommendQueryOf(address: Address): RecommendQuery {
  return {
    key: address.text("key"),
    limit: address.integer("limit", LIMIT),
    method: address.choice("method", METHODS) ?? "walk",
    prefix: address.text("prefix"),
    where: address.text("where") || undefined,
    labels: address.list("label"),
  };
}

export async function askRecommend(
  query: RecommendQuery,
  signal: AbortSignal,
): Promise<(Ranking<Recommendation> & { scene: Scene }) | undefined> {
  const { key, labels, ...options } = query;
  if (key === "") return undefined;
  const ranking = await db.recommend(key, {
    ...options,
    labels: labels.length > 0 ? labels : undefined,
    explain: true,
    signal,
  });
  const paths = ranking.items.flatMap((item) => item.paths ?? []);
  const ends = ranking.items.map((item) => ({ key: item.key, role: "result" as const }));
  const drawn = { subject: JSON.stringify(query), arrangement: "columns" as const };
  return { ...ranking, scene: await pathsScene(drawn, { start: key, paths, ends }, signal) };
}
