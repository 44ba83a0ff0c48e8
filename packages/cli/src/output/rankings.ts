import type { Path, Recommendation } from "@lantern/core/internal/api";
import type { Picture } from "../pictures/picture.js";
import { visible } from "./escape.js";
import type { Result, Table } from "./result.js";

/** A score at a glance. JSON has every digit. */
export function shortScore(score: number): number {
  return Number(score.toPrecision(6));
}

/** An item's explanations go beside it, one a row. */
export function rankingTable(items: readonly Recommendation[]): Table {
  return {
    columns: ["key", "score", "via"],
    rows: items.flatMap(({ key, score, paths = [] }) => {
      const [first, ...others] = paths.map((path) => ({ shown: pathText(path) }));
      return [
        [key, shortScore(score), first],
        ...others.map((other) => [undefined, undefined, other]),
      ];
    }),
  };
}

export function pathsResult(answer: object, paths: readonly Path[], ends: string[]): Result {
  const lightestOf = ({ edges }: Path): number | undefined =>
    edges.length === 0
      ? undefined
      : edges.reduce((least, { weight }) => Math.min(least, weight), Infinity);
  return {
    json: () => answer,
    table: () => ({
      columns: ["hops", "lightest", "path"],
      rows: paths.map((path) => [path.edges.length, lightestOf(path), { shown: pathText(path) }]),
    }),
    picture: () => pathsPicture(paths, ends),
  };
}

/** Each edge once, however many paths cross it. */
export function pathsPicture(paths: readonly Path[], seeds: string[]): Picture {
  const edges = paths.flatMap((path) => path.edges);
  const byName = new Map(
    edges.map((edge) => [JSON.stringify([edge.tail, edge.head, edge.label]), edge]),
  );
  return { edges: [...byName.values()], seeds: paths.length === 0 ? [] : seeds };
}

/** Such as `a → b ←liked— c`. */
function pathText({ keys, edges }: Path): string {
  const hops = edges.map(({ tail, label }, hop) => {
    const [name, dash] = label === "" ? ["", ""] : [visible(label), "—"];
    return ` ${tail === keys[hop] ? `${dash}${name}→` : `←${name}${dash}`} ${visible(keys[hop + 1])}`;
  });
  return visible(keys[0]) + hops.join("");
}
