export interface PictureEdge {
  tail: string;
  head: string;
  weight: number;
  label?: string;
}

/** A set of edges to draw. */
export interface Picture {
  edges: readonly PictureEdge[];
  /** The vertices that stand out, and that a tree starts from. */
  seeds?: readonly string[];
  /** Vertices to show even if no edge touches them. */
  vertices?: readonly string[];
  undirected?: boolean;
}

/** Every vertex once, seeds first. */
export function verticesOf({ seeds = [], vertices = [], edges }: Picture): string[] {
  const keys = new Set(seeds);
  for (const { tail, head } of edges) keys.add(tail).add(head);
  for (const key of vertices) keys.add(key);
  return [...keys];
}

/** A weight at a glance. The data formats have every digit. */
export function shortWeight(weight: number): string {
  return String(Math.abs(weight) >= 1000 ? Math.round(weight) : Number(weight.toPrecision(4)));
}

/** Gives each weight its share of the heaviest, from 0 to 1, whatever its sign. */
export function weightScale(edges: readonly PictureEdge[]): (weight: number) => number {
  let lightest = Infinity;
  let heaviest = 0;
  for (const { weight } of edges) {
    if (!Number.isFinite(weight)) continue;
    lightest = Math.min(lightest, Math.abs(weight));
    heaviest = Math.max(heaviest, Math.abs(weight));
  }
  // Where all weigh the same, none should look heavy.
  return (weight) => (lightest >= heaviest ? 0.15 : Math.min(1, Math.abs(weight) / heaviest));
}
