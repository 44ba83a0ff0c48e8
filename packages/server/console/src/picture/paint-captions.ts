import type { Dot, Line } from "./figure.js";
import type { Point } from "./scene.js";
import type { Sheet } from "./sheet.js";
import { curveOf, markScale, pointOn, radiusOf, spotOf } from "./view.js";

const FONT = '"Inter Variable", system-ui, sans-serif';
/** In a crowded picture, a vertex that looks smaller than this has a caption only when it is lit. */
const MIN_CAPTIONED_RADIUS = 3;
/** Outlined text is the dearest thing to paint. */
const MAX_CAPTIONS_IN_A_CROWD = 80;
const GAP = 3;

/** By its centre. */
interface Caption extends Point {
  text: string;
  font: string;
  width: number;
  height: number;
  isDim: boolean;
}

/** A caption that would cover a more important one is left out, until a zoom makes room for it. */
export function paintCaptions(sheet: Sheet, dots: readonly Dot[], lines: readonly Line[]): void {
  const { pen, figure, view, picked, pointed, lit } = sheet;
  const wanted = new Set([
    ...dots.filter((dot) => dot === pointed),
    ...dots.filter((dot) => dot === picked || dot.isSeed),
    ...dots.filter((dot) => lit.has(dot)),
    ...dots.filter((dot) => !figure.isCrowded || radiusOf(dot, view) >= MIN_CAPTIONED_RADIUS),
  ]);
  const placed = lines.map((line) => lineCaption(sheet, line));
  for (const dot of wanted) {
    if (figure.isCrowded && placed.length >= MAX_CAPTIONS_IN_A_CROWD) break;
    const caption = dotCaption(sheet, dot);
    if (!placed.some((other) => overlap(caption, other))) placed.push(caption);
  }

  pen.textAlign = "center";
  pen.textBaseline = "middle";
  pen.lineJoin = "round";
  pen.lineWidth = 3;
  pen.strokeStyle = sheet.colour("stage");
  pen.fillStyle = sheet.colour("ink");
  for (const { text, font, x, y, isDim } of placed) {
    pen.font = font;
    pen.globalAlpha = isDim ? 0.62 : 1;
    pen.strokeText(text, x, y);
    pen.fillText(text, x, y);
  }
}

/** The room that the caption takes beside its vertex at a zoom of 1, without measuring it. */
export const roughCaptionWidth = ({ caption }: Dot): number => 6.5 * caption.length;

function dotCaption(sheet: Sheet, dot: Dot): Caption {
  const size = measure(sheet, dot.caption, dot.isSeed);
  const { x, y } = spotOf(dot, sheet.view);
  const gap = dot === sheet.picked ? 2 * GAP : GAP;
  const clearance = radiusOf(dot, sheet.view) * (dot.isSeed ? 1.7 : 1) + gap;
  const isDim = sheet.dimsTheRest && !sheet.lit.has(dot) && dot !== sheet.pointed;
  return dot.captionSide === "right"
    ? { ...size, isDim, x: x + clearance + GAP + size.width / 2, y }
    : { ...size, isDim, x, y: y + clearance + size.height / 2 + 1 };
}

function lineCaption(sheet: Sheet, line: Line): Caption {
  const middle = pointOn(curveOf(line, sheet.view), 0.5);
  return { ...measure(sheet, line.caption, false), ...middle, isDim: false };
}

function measure(sheet: Sheet, text: string, isBold: boolean): Omit<Caption, "x" | "y" | "isDim"> {
  // Whole sizes, so that the browser's cache of glyphs serves during a zoom.
  const usual = Math.round(Math.min(13, Math.max(10, 11 * markScale(sheet.view))));
  const height = usual + (isBold ? 2 : 0);
  const font = (sheet.pen.font = `${isBold ? 700 : 500} ${height}px ${FONT}`);
  return { text, font, height, width: sheet.pen.measureText(text).width };
}

const overlap = (a: Caption, b: Caption): boolean =>
  Math.abs(a.x - b.x) < (a.width + b.width) / 2 + GAP &&
  Math.abs(a.y - b.y) < (a.height + b.height) / 2;
