import type { Edge, Graph } from "@lantern/core/graph";
import type { Cell } from "../output/result.js";
import type { Picture, PictureEdge } from "../pictures/picture.js";

export type Row = Record<string, Cell | string[]>;

/** What an analysis found, as plain data, so that it can leave the worker. */
export interface Findings {
  /** Figures about the whole, such as a path's weight. */
  totals: Record<string, number | boolean | undefined>;
  /** What the rows are, in the plural. Absent if there are only totals. */
  noun?: string;
  rows: Row[];
  /** How many there were before the limit. */
  rowCount: number;
  picture?: Picture;
}

/** Findings before the limit, with the way to draw those rows that are kept. */
export interface Draft extends Omit<Findings, "rowCount" | "picture"> {
  draw(keptCount: number): Picture;
}

export function pictureEdge({ tail, head, weight, type }: Edge): PictureEdge {
  return { tail, head, weight, label: type };
}

export function edgeFindings(edges: readonly Edge[], seeds: string[] = []): Draft {
  return {
    totals: { weight: edges.reduce((sum, { weight }) => sum + weight, 0) },
    noun: "edges",
    rows: edges.map(({ tail, type, head, weight }) => ({ tail, label: type, head, weight })),
    draw: (keptCount) => ({ edges: edges.slice(0, keptCount).map(pictureEdge), seeds }),
  };
}

/** They are drawn with the edges among them, and the first stands out. */
export function vertexFindings(graph: Graph, rows: (Row & { key: string })[]): Draft {
  return {
    totals: {},
    noun: "vertices",
    rows,
    draw(keptCount) {
      const keys = rows.slice(0, keptCount).map(({ key }) => key);
      return { ...pictureAmong(graph, [keys]), seeds: keys.slice(0, 1) };
    },
  };
}

/** The largest first. Each is drawn apart from the others. */
export function componentFindings(graph: Graph, components: string[][]): Draft {
  components.sort((a, b) => b.length - a.length);
  return {
    totals: {},
    noun: "components",
    rows: components.map((vertices) => ({ size: vertices.length, vertices })),
    draw: (keptCount) => pictureAmong(graph, components.slice(0, keptCount)),
  };
}

/** The edges that have both ends in the same group. */
export function pictureAmong(graph: Graph, groups: string[][]): Picture {
  const groupOf = new Map(groups.flatMap((keys, group) => keys.map((key) => [key, group])));
  const isInside = ({ tail, head }: Edge): boolean =>
    groupOf.has(tail) && groupOf.get(tail) === groupOf.get(head);
  return { vertices: [...groupOf.keys()], edges: graph.edges().filter(isInside).map(pictureEdge) };
}
