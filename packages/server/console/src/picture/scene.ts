import type { SubgraphEdge, Value } from "@lantern/client";

export interface SceneVertex {
  key: string;
  value?: Value;
  /** Steps from where the question began. */
  depth: number;
  /** What was asked about, or what was found. */
  role?: "seed" | "result";
}

/** What a view wants drawn. Both ends of each edge are among the vertices. */
export interface Scene {
  /** While this stays the same, vertices stay where they are. */
  subject: string;
  /** `columns` puts each depth in a column, from left to right. */
  arrangement: "web" | "columns";
  vertices: SceneVertex[];
  edges: SubgraphEdge[];
}

export interface Point {
  x: number;
  y: number;
}

export type Places = Map<string, Point>;

/** Each vertex's neighbours, whichever way the edges run. */
export function neighboursIn({ vertices, edges }: Scene): Map<string, string[]> {
  const neighbours = new Map(vertices.map(({ key }) => [key, [] as string[]]));
  for (const { tail, head } of edges) {
    neighbours.get(tail)!.push(head);
    neighbours.get(head)!.push(tail);
  }
  return neighbours;
}

export type EdgeName = Pick<SubgraphEdge, "tail" | "head" | "label">;

/** A vertex as `[key]`, or an edge as `[tail, head, label]`. */
export type Item = readonly string[];

export const edgeItem = ({ tail, head, label }: EdgeName): Item => [tail, head, label];

/** Differs for any two items, whatever their keys hold. */
export const idOf = (item: Item): string => JSON.stringify(item);

/** Keys such as `user:7` and `film/12` tell their kind. Others give "". */
export const kindOf = (key: string): string =>
  /^([\p{L}_][\p{L}\d_-]{0,23})[:/]./u.exec(key)?.[1] ?? "";

/** One for each `--kind-N` of the theme. */
const KIND_COLOURS = 5;

/** The commonest kinds, in the order of their colours. One kind alone needs no colour. */
export function colouredKinds({ vertices }: Scene): string[] {
  const counts = new Map<string, number>();
  for (const kind of vertices.map(({ key }) => kindOf(key))) {
    counts.set(kind, (counts.get(kind) ?? 0) + 1);
  }
  if (counts.size < 2) return [];
  // A seed has a colour of its own.
  const others = vertices.filter(({ role }) => role !== "seed");
  const kinds = [...new Set(others.map(({ key }) => kindOf(key)))].filter(Boolean).sort();
  return kinds
    .sort((a, b) => counts.get(b)! - counts.get(a)!)
    .slice(0, KIND_COLOURS)
    .sort();
}
