// Where marks fall on the screen. Zooming changes distances more than it changes sizes, so that a
// large picture can still be seen from afar, and a tangle opens up from near.
import type { Dot, Line } from "./figure.js";
import type { Point } from "./scene.js";

/** A place `p` is on the screen at `p * k + (x, y)`. */
export interface View extends Point {
  k: number;
}

export interface Size {
  width: number;
  height: number;
}

/** A Bézier curve, from its first point to its last: two make it straight, and four a loop. */
export type Curve = readonly Point[];

const LOOP_REACH = 34;

export const spotOf = ({ x, y }: Point, view: View): Point => ({
  x: x * view.k + view.x,
  y: y * view.k + view.y,
});

export const markScale = ({ k }: View): number => k ** (k < 1 ? 0.65 : 0.4);

export const radiusOf = (dot: Dot, view: View): number =>
  Math.max(dot.isSeed ? 8 : 1.5, dot.radius * markScale(view));

/** From the centre of the tail to that of the head. */
export function curveOf({ tail, head, bend }: Line, view: View): Curve {
  const [from, to] = [spotOf(tail, view), spotOf(head, view)];
  if (tail === head) {
    const reach = radiusOf(tail, view) + (LOOP_REACH + 1.5 * bend) * markScale(view);
    const y = from.y - reach;
    return [from, { x: from.x - 0.7 * reach, y }, { x: from.x + 0.7 * reach, y }, to];
  }
  if (bend === 0) return [from, to];
  // A curve goes half of the way to its control point.
  const aside = (2 * bend * markScale(view)) / (distance(from, to) || 1);
  const middle = between(from, to, 0.5);
  const control = { x: middle.x + (to.y - from.y) * aside, y: middle.y - (to.x - from.x) * aside };
  return [from, control, to];
}

/** `share` runs from 0 to 1. */
export function pointOn(curve: Curve, share: number): Point {
  if (curve.length === 1) return curve[0];
  return pointOn(
    curve.slice(1).map((point, place) => between(curve[place], point, share)),
    share,
  );
}

/** False only if the curve surely stays out of the rectangle between these corners. */
export const mayCross = (curve: Curve, least: Point, most: Point): boolean =>
  curve.some(({ x }) => x >= least.x) &&
  curve.some(({ x }) => x <= most.x) &&
  curve.some(({ y }) => y >= least.y) &&
  curve.some(({ y }) => y <= most.y);

export const distance = (a: Point, b: Point): number => Math.hypot(a.x - b.x, a.y - b.y);

export const between = (from: Point, to: Point, share: number): Point => ({
  x: from.x + (to.x - from.x) * share,
  y: from.y + (to.y - from.y) * share,
});
