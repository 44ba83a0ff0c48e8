// Draws any set of edges as an indented tree. Each edge is one line. A vertex's own edges are
// listed once, under the place nearest to a root; elsewhere the vertex is marked with "…".
import { visible } from "../output/escape.js";
import { type Picture, type PictureEdge, shortWeight, verticesOf } from "./picture.js";

/** Deeper levels are not indented further, or a long chain would take quadratic space. */
const MAX_INDENT_LEVELS = 40;

interface Branch {
  edge: PictureEdge;
  /** The end of the edge that this line shows. */
  key: string;
  /** Whether the edges of `key` are listed under this line. */
  opens: boolean;
}

export function drawTree(picture: Picture): string {
  const { roots, branches } = growForest(picture);
  const lines: string[] = [];
  const pending: { branch: Branch; indent: string; isLast: boolean }[] = [];
  const open = (key: string, indent: string): void => {
    const own = branches.get(key) ?? [];
    for (let at = own.length - 1; at >= 0; at--) {
      pending.push({ branch: own[at], indent, isLast: at === own.length - 1 });
    }
  };

  for (const root of roots) {
    lines.push(visible(root));
    open(root, "");
    for (let next = pending.pop(); next; next = pending.pop()) {
      const { branch, indent, isLast } = next;
      const { edge, key, opens } = branch;
      const arrow = picture.undirected ? "─" : key === edge.head ? "→" : "←";
      const label = edge.label ? `${visible(edge.label)} ` : "";
      const more = !opens && branches.get(key)?.length ? " …" : "";
      const text = `${visible(key)} (${label}${shortWeight(edge.weight)})${more}`;
      lines.push(`${indent}${isLast ? "└" : "├"}─${arrow} ${text}`);
      const step = isLast ? "    " : "│   ";
      if (opens)
        open(key, indent.length < MAX_INDENT_LEVELS * step.length ? indent + step : indent);
    }
  }
  return lines.join("\n");
}

/** The edges, each turned to lead away from the roots, so that ranks lay an undirected tree out as one. */
export function pointedOutwards(picture: Picture): PictureEdge[] {
  return [...growForest(picture).branches].flatMap(([tail, branches]) =>
    branches.map(({ edge, key }) => ({ ...edge, tail, head: key })),
  );
}

/** Breadth first along the edges. From seeds, it then goes against them for whatever is left. */
function growForest(picture: Picture): { roots: string[]; branches: Map<string, Branch[]> } {
  const keys = verticesOf(picture);
  const incident = new Map(keys.map((key) => [key, [] as number[]]));
  picture.edges.forEach(({ tail, head }, index) => {
    incident.get(tail)?.push(index);
    incident.get(head)?.push(index);
  });
  const isDrawn = new Uint8Array(picture.edges.length);
  const branches = new Map<string, Branch[]>();
  const roots: string[] = [];

  const spread = (queue: string[], bothWays: boolean): void => {
    for (const from of queue) {
      for (const index of incident.get(from) ?? []) {
        const edge = picture.edges[index];
        if (isDrawn[index] || (edge.tail !== from && !bothWays)) continue;
        isDrawn[index] = 1;
        const key = edge.tail === from ? edge.head : edge.tail;
        const opens = !branches.has(key);
        branches.get(from)?.push({ edge, key, opens });
        if (opens) queue.push(key);
        if (opens) branches.set(key, []);
      }
    }
  };
  const plant = (key: string): string => {
    roots.push(key);
    branches.set(key, []);
    return key;
  };

  const reached = [...new Set(picture.seeds)].map(plant);
  spread(reached, picture.undirected === true);
  spread(reached, true);
  const heads = new Set(picture.undirected ? [] : picture.edges.map(({ head }) => head));
  for (const key of [...keys.filter((key) => !heads.has(key)), ...keys]) {
    if (!branches.has(key)) spread([plant(key)], picture.undirected === true);
  }
  return { roots, branches };
}
