import type { SubgraphEdge } from "@lantern/client";
import { nameOf, visibleText } from "../text/values.js";
import { numberText } from "../text/words.js";
import {
  colouredKinds,
  edgeItem,
  idOf,
  type Item,
  kindOf,
  neighboursIn,
  type Places,
  type Point,
  type Scene,
} from "./scene.js";

const CAPTION_LENGTH = 26;
const SEED_RADIUS = 13;
const [THINNEST, THICKEST] = [0.7, 3.8];
const CROWDED_EDGES = 400;
/** Between the middles of two edges that join the same vertices. */
const LANE_WIDTH = 8;
/** A straight line within a column, or past one, would run through other vertices. */
const DETOUR = 25;

interface Named {
  id: string;
  item: Item;
  caption: string;
}

/** A vertex as it is drawn. Sizes are pixels at a zoom of 1. */
export interface Dot extends Named, Point {
  radius: number;
  /** A colour of the theme, without its dashes. */
  tone: string;
  isSeed: boolean;
  captionSide: "below" | "right";
}

export interface Line extends Named {
  tail: Dot;
  head: Dot;
  width: number;
  isNegative: boolean;
  /** How far its middle lies to the left of straight. For a loop, how much larger than the first. */
  bend: number;
}

export type Mark = Dot | Line;

export interface Figure {
  /** Those whose captions matter most come first. */
  dots: Dot[];
  lines: Line[];
  /** Too full for arrowheads and captions everywhere. */
  isCrowded: boolean;
}

export const EMPTY_FIGURE: Figure = { dots: [], lines: [], isCrowded: false };

export function figureOf(scene: Scene, places: Places, showsNames: boolean): Figure {
  const dots = dotsOf(scene, places, showsNames);
  return {
    lines: linesOf(scene, new Map(dots.map((dot) => [dot.item[0], dot]))),
    dots: dots.sort((a, b) => rankOf(b) - rankOf(a)),
    isCrowded: scene.edges.length > CROWDED_EDGES,
  };
}

const rankOf = (dot: Dot): number => (dot.captionSide === "right" ? SEED_RADIUS : dot.radius);

function dotsOf(scene: Scene, places: Places, showsNames: boolean): Dot[] {
  const kinds = colouredKinds(scene);
  const neighbours = neighboursIn(scene);
  const lastDepth = Math.max(...scene.vertices.map(({ depth }) => depth));
  return scene.vertices.map(({ key, value, depth, role }) => {
    const kind = kinds.indexOf(kindOf(key));
    const byDepth = kinds.length === 0 && depth <= 1 ? "kind-0" : "vertex-far";
    const isLast = scene.arrangement === "columns" && depth === lastDepth;
    const isSeed = role === "seed";
    return {
      id: idOf([key]),
      item: [key],
      caption: visibleText((showsNames && nameOf(value)) || key, CAPTION_LENGTH),
      ...places.get(key)!,
      radius: isSeed ? SEED_RADIUS : Math.min(10, 3.5 + 1.5 * neighbours.get(key)!.length ** 0.5),
      tone: isSeed ? "glow" : kind >= 0 ? `kind-${kind}` : byDepth,
      isSeed,
      captionSide: isLast && role === "result" ? "right" : "below",
    };
  });
}

function linesOf({ vertices, edges, arrangement }: Scene, dots: Map<string, Dot>): Line[] {
  const sizes = edges.map(({ weight }) => Math.abs(weight));
  const heaviest = Math.max(...sizes);
  const areAlike = heaviest === Math.min(...sizes);
  // The more edges there are, the less ink each can have.
  const thickest = Math.max(1.4, Math.min(THICKEST, 32 / Math.sqrt(edges.length)));
  const depths = new Map(vertices.map(({ key, depth }) => [key, depth]));
  const lanes = lanesOf(edges);
  return edges.map((edge, place) => {
    const span = Math.abs(depths.get(edge.tail)! - depths.get(edge.head)!);
    const goesAround = arrangement === "columns" && span !== 1 && edge.tail !== edge.head;
    const share = areAlike ? 0.15 : sizes[place] / heaviest;
    return {
      id: idOf(edgeItem(edge)),
      item: edgeItem(edge),
      caption: `${visibleText(edge.label, CAPTION_LENGTH)} ${numberText(edge.weight)}`.trim(),
      tail: dots.get(edge.tail)!,
      head: dots.get(edge.head)!,
      width: THINNEST + (thickest - THINNEST) * (share || 0),
      isNegative: edge.weight < 0,
      bend: lanes[place] * LANE_WIDTH + (goesAround ? DETOUR : 0),
    };
  });
}

/** Gives each of the edges between two vertices a lane. With traffic both ways, each keeps left. */
function lanesOf(edges: readonly SubgraphEdge[]): number[] {
  const counts = new Map<string, number>();
  const earlier = edges.map(({ tail, head }) => {
    const count = counts.get(idOf([tail, head])) ?? 0;
    counts.set(idOf([tail, head]), count + 1);
    return count;
  });
  return edges.map(({ tail, head }, place) => {
    if (tail === head) return earlier[place];
    if (counts.has(idOf([head, tail]))) return earlier[place] + 0.5;
    return earlier[place] - (counts.get(idOf([tail, head]))! - 1) / 2;
  });
}
