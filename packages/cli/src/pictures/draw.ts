import type { PictureFormat } from "../output/result.js";
import type { Picture } from "./picture.js";

/** Loads only the renderer that is asked for: Graphviz alone is over a megabyte. */
export async function draw(picture: Picture, format: PictureFormat): Promise<string> {
  switch (format) {
    case "tree":
      return (await import("./tree.js")).drawTree(picture);
    case "mermaid":
      return (await import("./mermaid.js")).drawMermaid(picture);
    case "dot":
      return (await import("./dot.js")).drawDot(picture);
    case "svg":
      return (await import("./svg.js")).drawSvg(picture);
  }
}
