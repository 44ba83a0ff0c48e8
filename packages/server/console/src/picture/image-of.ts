import type { Core } from "cytoscape";
import { themeColour } from "./stylesheet.js";

const MAX_SIDE_PIXELS = 4000;
const MARGIN = 32;

/** A PNG of the whole drawing, whatever part of it is in view. */
export async function imageOf(cy: Core): Promise<Blob> {
  const { w, h } = cy.elements().boundingBox();
  const scale = Math.min(3, MAX_SIDE_PIXELS / Math.max(w, h));
  const bare = await createImageBitmap(await cy.png({ output: "blob-promise", full: true, scale }));
  const margin = Math.round(MARGIN * scale);
  const canvas = new OffscreenCanvas(bare.width + 2 * margin, bare.height + 2 * margin);
  const context = canvas.getContext("2d")!;
  context.fillStyle = themeColour("stage");
  context.fillRect(0, 0, canvas.width, canvas.height);
  context.drawImage(bare, margin, margin);
  return canvas.convertToBlob();
}
