import type { Emphasis } from "./emphasis.js";
import type { Figure } from "./figure.js";
import { boundsOf, framing, sizeFor } from "./framing.js";
import { paint } from "./paint.js";
import { themeColours } from "./sheet.js";

const MAX_SIDE_PIXELS = 4000;
/** A larger figure is zoomed out, so that its captions keep enough pixels to be read. */
const MAX_SIDE = 2400;

/** A PNG of the whole figure, whatever part of it is in view. */
export function imageOf(figure: Figure, emphasis: Emphasis): Promise<Blob> {
  const bounds = boundsOf(figure.dots);
  const k = Math.min(1, MAX_SIDE / Math.max(bounds.width, bounds.height));
  const size = sizeFor(bounds, k);
  const scale = Math.min(3, MAX_SIDE_PIXELS / Math.max(size.width, size.height));
  const canvas = new OffscreenCanvas(size.width * scale, size.height * scale);
  const pen = canvas.getContext("2d")!;
  pen.scale(scale, scale);
  const view = framing(bounds, size, [k, k]);
  paint({ pen, figure, view, colour: themeColours(), ...size, ...emphasis });
  return canvas.convertToBlob();
}
