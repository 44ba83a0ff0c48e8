import type { Dot } from "./figure.js";
import { roughCaptionWidth } from "./paint-captions.js";
import type { Size, View } from "./view.js";

const MARGIN = 56;

/** The box around some vertices, and the pixels that their captions need on either side of it. */
export interface Bounds extends Size {
  left: number;
  top: number;
  before: number;
  after: number;
}

export function boundsOf(dots: readonly Dot[]): Bounds {
  const [xs, ys] = [dots.map(({ x }) => x), dots.map(({ y }) => y)];
  const [left, right, top] = [Math.min(...xs), Math.max(...xs), Math.min(...ys)];
  const overhang = (isNear: (dot: Dot) => boolean): number =>
    Math.max(
      ...dots
        .filter(isNear)
        .map((dot) => roughCaptionWidth(dot) / (dot.captionSide === "right" ? 1 : 2)),
    );
  const reach = (right - left) / 10;
  return {
    left,
    top,
    width: right - left,
    height: Math.max(...ys) - top,
    before: MARGIN / 2 + overhang(({ x }) => x <= left + reach),
    after: MARGIN / 2 + overhang(({ x }) => x >= right - reach) + MARGIN / 4,
  };
}

/** The size of a sheet that holds `bounds` at a zoom of `k`. */
export const sizeFor = (bounds: Bounds, k: number): Size => ({
  width: Math.ceil(bounds.width * k + bounds.before + bounds.after),
  height: Math.ceil(bounds.height * k + 2 * MARGIN),
});

/** The nearest view, within `zooms`, that has all of `bounds` in the middle of a sheet. */
export function framing(bounds: Bounds, sheet: Size, zooms: readonly [number, number]): View {
  const margins = sizeFor(bounds, 0);
  const fitting = Math.min(
    // On a narrow screen the captions give way.
    Math.max(sheet.width - margins.width, sheet.width / 3) / (bounds.width || 1),
    (sheet.height - margins.height) / (bounds.height || 1),
  );
  const k = Math.max(zooms[0], Math.min(zooms[1], fitting));
  const spareWidth = sheet.width - bounds.width * k;
  const shift = Math.max((bounds.before - bounds.after) / 2, -spareWidth / 3);
  return {
    k,
    x: spareWidth / 2 + shift - bounds.left * k,
    y: sheet.height / 2 - (bounds.top + bounds.height / 2) * k,
  };
}
