import type { Dot, Figure, Line, Mark } from "./figure.js";
import type { Point } from "./scene.js";
import {
  between,
  type Curve,
  curveOf,
  distance,
  mayCross,
  pointOn,
  radiusOf,
  spotOf,
  type View,
} from "./view.js";

/** How many pixels a pointer may miss by. */
const SLACK = 5;
const PIECES_OF_A_CURVE = 16;

/** What a pointer at `spot` means. A vertex wins over an edge. */
export const markAt = (figure: Figure, view: View, spot: Point): Mark | undefined =>
  dotAt(figure, view, spot) ?? lineAt(figure, view, spot);

export function dotAt({ dots }: Figure, view: View, spot: Point): Dot | undefined {
  return nearest(dots, (dot) => distance(spot, spotOf(dot, view)) - radiusOf(dot, view));
}

function lineAt({ lines }: Figure, view: View, spot: Point): Line | undefined {
  const least = { x: spot.x - SLACK, y: spot.y - SLACK };
  const most = { x: spot.x + SLACK, y: spot.y + SLACK };
  return nearest(lines, (line) => {
    const curve = curveOf(line, view);
    return mayCross(curve, least, most) ? gapToCurve(spot, curve) : Infinity;
  });
}

function nearest<M>(marks: readonly M[], gapTo: (mark: M) => number): M | undefined {
  let best: { mark?: M; gap: number } = { gap: SLACK };
  for (const mark of marks) {
    const gap = gapTo(mark);
    if (gap < best.gap) best = { mark, gap };
  }
  return best.mark;
}

function gapToCurve(spot: Point, curve: Curve): number {
  const pieces = curve.length === 2 ? 1 : PIECES_OF_A_CURVE;
  let gap = Infinity;
  for (let piece = 1, from = curve[0]; piece <= pieces; piece++) {
    const to = pointOn(curve, piece / pieces);
    const along = (spot.x - from.x) * (to.x - from.x) + (spot.y - from.y) * (to.y - from.y);
    const share = Math.min(1, Math.max(0, along / (distance(from, to) ** 2 || 1)));
    gap = Math.min(gap, distance(spot, between(from, to, share)));
    from = to;
  }
  return gap;
}
