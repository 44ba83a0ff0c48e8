import { LanternError } from "@lantern/core/internal/api";
import { instance } from "@viz-js/viz";
import { drawDot } from "./dot.js";
import { type Picture, verticesOf } from "./picture.js";

/** Past this, the layout takes long and the picture says little. */
export const MAX_SVG_ELEMENTS = 1000;

export async function drawSvg(picture: Picture): Promise<string> {
  const vertexCount = verticesOf(picture).length;
  const edgeCount = picture.edges.length;
  if (Math.max(vertexCount, edgeCount) > MAX_SVG_ELEMENTS) {
    throw new LanternError(
      "RESOURCE_EXHAUSTED",
      `an SVG can show ${MAX_SVG_ELEMENTS} vertices and as many edges, not ${vertexCount} and ` +
        `${edgeCount}: ask for less, or lay out --output dot with Graphviz`,
    );
  }
  return (await instance()).renderString(drawDot(picture), { format: "svg" });
}
