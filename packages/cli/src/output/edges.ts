import type { Edge } from "@lantern/core/internal/api";
import type { PictureEdge } from "../pictures/picture.js";
import type { Result, Table } from "./result.js";

/** Six decimals and never an exponent, as Lantern v0.4's shell shows a weight. */
export function weightText(weight: number): string {
  const needsDigits = Number.isFinite(weight) && Math.abs(weight) >= 1e21;
  return needsDigits ? `${BigInt(weight)}.000000` : weight.toFixed(6);
}

/** For edges of the store, which expire, and for those of an answer, which do not. */
export function edgeTable(edges: readonly (PictureEdge | Edge)[]): Table {
  return {
    columns: ["tail", "label", "head", "weight", "expires"],
    rows: edges.map((edge) => {
      const expires = "expiresAt" in edge ? (edge.expiresAt ?? "never") : undefined;
      return [edge.tail, edge.label || undefined, edge.head, edge.weight, expires];
    }),
  };
}

export function edgePageResult(edges: Edge[], cursor?: string, seeds?: string[]): Result {
  return {
    json: () => ({ edges, cursor }),
    table: () => edgeTable(edges),
    picture: () => ({ edges, seeds }),
  };
}
