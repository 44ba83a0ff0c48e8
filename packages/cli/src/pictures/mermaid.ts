import { visible } from "../output/escape.js";
import { type Picture, verticesOf, weightScale } from "./picture.js";
import { COLORS, edgeCaption, edgeWidth } from "./style.js";

/** A flowchart. Keys appear only in labels, so that none can be read as Mermaid's syntax. */
export function drawMermaid(picture: Picture): string {
  const ids = new Map(verticesOf(picture).map((key, index) => [key, `v${index}`]));
  const seeds = new Set(picture.seeds);
  const scale = weightScale(picture.edges);
  const link = picture.undirected ? "---" : "-->";
  const lines = ["flowchart LR"];
  for (const [key, id] of ids) {
    lines.push(`${id}(${asLabel(visible(key))})${seeds.has(key) ? ":::seed" : ""}`);
  }
  const edgesByWidth = new Map<number, number[]>();
  picture.edges.forEach((edge, index) => {
    lines.push(
      `${ids.get(edge.tail)} ${link}|${asLabel(edgeCaption(edge))}| ${ids.get(edge.head)}`,
    );
    const width = Math.round(edgeWidth(scale(edge.weight)));
    if (!edgesByWidth.get(width)?.push(index)) edgesByWidth.set(width, [index]);
  });
  for (const [width, indexes] of edgesByWidth) {
    lines.push(`linkStyle ${indexes.join(",")} stroke-width:${width}px`);
  }
  lines.push(`classDef seed fill:${COLORS.seed},stroke:${COLORS.seedBorder},color:${COLORS.text}`);
  return lines.join("\n  ");
}

/** Mermaid reads HTML, Markdown and directives in a label, so punctuation goes as entity codes. */
function asLabel(text: string): string {
  return `"${text.replace(/[!-+/:-@[-`{-~]/g, (mark) => `#${mark.charCodeAt(0)};`)}"`;
}
