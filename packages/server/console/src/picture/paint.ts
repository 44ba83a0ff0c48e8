import type { Dot, Line } from "./figure.js";
import { paintCaptions } from "./paint-captions.js";
import type { Point } from "./scene.js";
import type { Sheet } from "./sheet.js";
import {
  between,
  type Curve,
  curveOf,
  distance,
  markScale,
  mayCross,
  radiusOf,
  spotOf,
} from "./view.js";

/** A thinner line all but vanishes. */
const MIN_LINE_WIDTH = 0.6;
/** A path that is lit must stand out, however little its edges weigh. */
const MIN_PATH_WIDTH = 1.6;
/** From this near, even a crowded picture has room for arrowheads. */
const DETAIL_ZOOM = 1.5;
/** A mark that is further than this outside the sheet does not show on it. */
const OVERHANG = 50;
const [SOLID, DASHED] = [[], [6, 3]];

/** Paints the whole sheet, from the back to the front. */
export function paint(sheet: Sheet): void {
  const { pen, figure, lit, picked, pointed, colour } = sheet;
  pen.globalAlpha = 1;
  pen.fillStyle = colour("stage");
  pen.fillRect(0, 0, sheet.width, sheet.height);

  const hasArrows = !figure.isCrowded || sheet.view.k >= DETAIL_ZOOM;
  const plain = figure.lines.filter((line) => !lit.has(line));
  const bright = figure.lines.filter((line) => lit.has(line));
  const chosen = figure.lines.filter((line) => line === picked || line === pointed);
  pen.globalAlpha = sheet.dimsTheRest ? 0.55 : figure.isCrowded ? 0.75 : 1;
  paintLines(sheet, plain, "edge", hasArrows);
  pen.globalAlpha = 1;
  paintLines(sheet, bright, "edge-lit", true);
  paintLines(sheet, chosen, "glow", true);

  const [least, most] = cornersOf(sheet);
  const dots = figure.dots.filter((dot) => mayCross([spotOf(dot, sheet.view)], least, most));
  for (const dot of dots.toReversed()) paintDot(sheet, dot);
  paintCaptions(sheet, dots, chosen);
}

const cornersOf = ({ width, height }: Sheet): [Point, Point] => [
  { x: -OVERHANG, y: -OVERHANG },
  { x: width + OVERHANG, y: height + OVERHANG },
];

/** One stroke a line: a single path of lines that cross is far slower to fill. */
function paintLines(sheet: Sheet, lines: readonly Line[], tone: string, hasArrows: boolean): void {
  const { pen, view, colour } = sheet;
  const [least, most] = cornersOf(sheet);
  const leastWidth = tone === "edge" ? MIN_LINE_WIDTH : sheet.dimsTheRest ? MIN_PATH_WIDTH : 1;
  for (const isNegative of [false, true]) {
    pen.strokeStyle = pen.fillStyle = colour(isNegative && tone !== "glow" ? "danger" : tone);
    pen.setLineDash(isNegative ? DASHED : SOLID);
    for (const line of lines) {
      if (line.isNegative !== isNegative) continue;
      const curve = curveOf(line, view);
      if (!mayCross(curve, least, most)) continue;
      pen.lineWidth = Math.max(leastWidth, line.width * Math.min(1.2, markScale(view)));
      stroke(sheet, hasArrows ? paintArrowhead(sheet, line, curve) : curve);
    }
  }
  pen.setLineDash(SOLID);
}

function stroke({ pen }: Sheet, [from, a, b, c]: Curve): void {
  pen.beginPath();
  pen.moveTo(from.x, from.y);
  if (c) pen.bezierCurveTo(a.x, a.y, b.x, b.y, c.x, c.y);
  else if (b) pen.quadraticCurveTo(a.x, a.y, b.x, b.y);
  else pen.lineTo(a.x, a.y);
  pen.stroke();
}

/** Gives the curve that ends at the arrowhead's base. */
function paintArrowhead({ pen, view }: Sheet, { head }: Line, curve: Curve): Curve {
  const [before, centre] = curve.slice(-2);
  const room = distance(before, centre);
  const gap = radiusOf(head, view) + 2;
  const length = 4.5 * Math.min(1, markScale(view)) + 1.3 * pen.lineWidth;
  if (room < gap + length) return curve;
  const tip = between(centre, before, gap / room);
  const base = between(centre, before, (gap + length) / room);
  const wing = { x: 0.45 * (tip.y - base.y), y: 0.45 * (base.x - tip.x) };
  pen.beginPath();
  pen.moveTo(tip.x, tip.y);
  pen.lineTo(base.x + wing.x, base.y + wing.y);
  pen.lineTo(base.x - wing.x, base.y - wing.y);
  pen.fill();
  return curve.with(-1, base);
}

function paintDot(sheet: Sheet, dot: Dot): void {
  const { pen, view, colour } = sheet;
  const { x, y } = spotOf(dot, view);
  const radius = radiusOf(dot, view);
  function circle(size: number): void {
    pen.beginPath();
    pen.arc(x, y, size, 0, 2 * Math.PI);
  }
  function disc(size: number, tone: string, opacity: number): void {
    pen.globalAlpha = opacity;
    pen.fillStyle = colour(tone);
    circle(size);
    pen.fill();
  }
  if (dot.isSeed) disc(1.7 * radius, "glow", 0.2);
  // A rim sets it off from the lines behind. On a speck it would only cost time.
  else if (radius > 3) disc(radius + 1.5, "stage", 1);
  disc(radius, dot.tone, sheet.dimsTheRest && !sheet.lit.has(dot) ? 0.5 : 1);
  if (dot !== sheet.picked) return;
  pen.strokeStyle = colour("ink");
  pen.lineWidth = 1.5;
  circle(radius + 3.5);
  pen.stroke();
}
