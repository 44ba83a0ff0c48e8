import { visible } from "../output/escape.js";
import { type PictureEdge, shortWeight } from "./picture.js";

export const COLORS = {
  text: "#0f172a",
  caption: "#475569",
  vertex: "#f1f5f9",
  vertexBorder: "#94a3b8",
  seed: "#fbbf24",
  seedBorder: "#b45309",
  edge: "#64748b",
  negativeEdge: "#dc2626",
} as const;

/** In points, for a weight's share of the heaviest. */
export function edgeWidth(share: number): number {
  return Math.round(7 + 43 * share) / 10;
}

export function edgeCaption({ label, weight }: PictureEdge): string {
  return label ? `${visible(label)} ${shortWeight(weight)}` : shortWeight(weight);
}
