import { Graph, toDot } from "@lantern/core/graph";
import { visible } from "../output/escape.js";
import { type Picture, type PictureEdge, verticesOf, weightScale } from "./picture.js";
import { pointedOutwards } from "./tree.js";
import { COLORS, edgeCaption, edgeWidth } from "./style.js";

const FONT = "Helvetica";
/** A longer key or label is cut short in the drawing. The DOT id is always whole. */
const MAX_CAPTION_LENGTH = 40;
/** With more edges their captions hide them, and slow the layout. Width still shows weight. */
const MAX_CAPTIONED_EDGES = 60;

/** With more edges than this beyond a tree's, ranks give a tangle, and give it slowly. */
const MAX_RANKED_EXTRA_EDGES = 25;

const BY_FORCE = {
  layout: "neato",
  overlap: "vpsc",
  sep: "+10",
  maxiter: 100,
  outputorder: "edgesfirst",
};

const TRANSLUCENT = "80";

const VERTEX = {
  shape: "box",
  style: "rounded,filled",
  height: 0.34,
  width: 0.5,
  fontname: FONT,
  fontsize: 12,
  fontcolor: COLORS.text,
  fillcolor: COLORS.vertex,
  color: COLORS.vertexBorder,
};
const SEED = {
  ...VERTEX,
  height: 0.46,
  fontname: `${FONT}-Bold`,
  fontsize: 15,
  fillcolor: COLORS.seed,
  color: COLORS.seedBorder,
  penwidth: 2,
};

export function drawDot(picture: Picture): string {
  const keys = verticesOf(picture);
  const graph = Graph.from<string, unknown, PictureEdge>(
    {
      vertices: keys.map((key) => ({ key: visible(key) })),
      edges: (picture.undirected ? pointedOutwards(picture) : picture.edges).map((edge) => ({
        tail: visible(edge.tail),
        head: visible(edge.head),
        value: edge,
      })),
    },
    { directed: !picture.undirected, multi: true },
  );
  const seeds = new Set(picture.seeds?.map(visible));
  const scale = weightScale(picture.edges);
  const isTangled = picture.edges.length - keys.length > MAX_RANKED_EXTRA_EDGES;
  const isCaptioned = !isTangled && picture.edges.length <= MAX_CAPTIONED_EDGES;
  const edgeLengthInches = Math.round(1 + Math.sqrt(picture.edges.length / keys.length));
  const byRank = { rankdir: "LR", nodesep: 0.2, ranksep: isCaptioned ? 0.45 : 1.2 };

  return toDot(graph, {
    attributes: { ...(isTangled ? BY_FORCE : byRank), pad: 0.2 },
    vertex: ({ key }) => ({ ...(seeds.has(key) ? SEED : VERTEX), label: shortened(key) }),
    edge({ value }) {
      const edge = value as PictureEdge;
      const color = edge.weight < 0 ? COLORS.negativeEdge : COLORS.edge;
      const caption = ` ${shortened(edgeCaption(edge))} `;
      return {
        ...(isCaptioned && {
          label: caption,
          fontname: FONT,
          fontsize: 10,
          fontcolor: COLORS.caption,
        }),
        penwidth: edgeWidth(scale(edge.weight)),
        arrowsize: 0.6,
        color: isTangled ? `${color}${TRANSLUCENT}` : color,
        ...(isTangled && { len: edgeLengthInches }),
      };
    },
  });
}

function shortened(text: string): string {
  const characters = [...text];
  if (characters.length <= MAX_CAPTION_LENGTH) return text;
  const half = MAX_CAPTION_LENGTH / 2;
  return `${characters.slice(0, half).join("")}…${characters.slice(1 - half).join("")}`;
}
