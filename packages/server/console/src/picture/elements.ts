import type { ElementDefinition } from "cytoscape";
import { nameOf, visibleText } from "../text/values.js";
import { numberText } from "../text/words.js";
import {
  colouredKinds,
  edgeItem,
  idOf,
  type Item,
  kindOf,
  neighboursIn,
  type Scene,
} from "./scene.js";

const CAPTION_LENGTH = 26;
const [THINNEST, THICKEST] = [0.7, 3.8];

/** What the stylesheet reads. Sizes are rounded, so that a slow fade seldom restyles anything. */
export interface Look {
  id: string;
  item: Item;
  caption: string;
  size: number;
  /** A colour of the theme, without its dashes. */
  tone: string;
  role?: string;
  /** Where a vertex's caption goes, or which way an edge does. */
  side?: string;
}

export function elementsOf(scene: Scene, showsNames: boolean): ElementDefinition[] {
  return [...vertexLooks(scene, showsNames), ...edgeLooks(scene)].map((data) => ({ data }));
}

function vertexLooks(scene: Scene, showsNames: boolean): Look[] {
  const kinds = colouredKinds(scene);
  const neighbours = neighboursIn(scene);
  const lastDepth = Math.max(...scene.vertices.map(({ depth }) => depth));
  return scene.vertices.map(({ key, value, depth, role }) => {
    const kind = kinds.indexOf(kindOf(key));
    const byDepth = kinds.length === 0 && depth <= 1 ? "kind-0" : "vertex-far";
    const isLast = scene.arrangement === "columns" && depth === lastDepth;
    return {
      id: idOf([key]),
      item: [key],
      caption: visibleText((showsNames && nameOf(value)) || key, CAPTION_LENGTH),
      size: Math.round(Math.min(22, 8 + 3 * Math.sqrt(neighbours.get(key)!.length))),
      tone: role === "seed" ? "glow" : kind >= 0 ? `kind-${kind}` : byDepth,
      role: role ?? "",
      side: isLast && role === "result" ? "right" : "below",
    };
  });
}

function edgeLooks({
  vertices,
  edges,
  arrangement,
}: Scene): (Look & { source: string; target: string })[] {
  const sizes = edges.map(({ weight }) => Math.abs(weight));
  const heaviest = Math.max(...sizes);
  const areAlike = heaviest === Math.min(...sizes);
  // The more edges there are, the less ink each can have.
  const thickest = Math.max(1.4, Math.min(THICKEST, 32 / Math.sqrt(edges.length)));
  const depths = new Map(vertices.map(({ key, depth }) => [key, depth]));
  return edges.map((edge, place) => {
    const span = Math.abs(depths.get(edge.tail)! - depths.get(edge.head)!);
    const share = areAlike ? 0.15 : sizes[place] / heaviest;
    return {
      id: idOf(edgeItem(edge)),
      item: edgeItem(edge),
      source: idOf([edge.tail]),
      target: idOf([edge.head]),
      caption: `${visibleText(edge.label, CAPTION_LENGTH)} ${numberText(edge.weight)}`.trim(),
      size: Math.round(10 * (THINNEST + (thickest - THINNEST) * (share || 0))) / 10,
      // A straight line within a column, or past one, would run through other vertices.
      side: arrangement === "columns" && span !== 1 ? "around" : "",
      tone: edge.weight < 0 ? "danger" : "edge",
    };
  });
}
