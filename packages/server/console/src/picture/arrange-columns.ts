import { neighboursIn, type Places, type Scene } from "./scene.js";

const WIDTH = 620;
const MIN_COLUMN_GAP = 130;
const MIN_ROW_GAP = 40;
const MAX_ROW_GAP = 90;
const SWEEPS = 4;

/** A column for each depth. Results keep their order; the rest go near their neighbours. */
export function arrangeColumns(scene: Scene): Places {
  const { vertices } = scene;
  const depths = [...new Set(vertices.map(({ depth }) => depth))].sort((a, b) => a - b);
  const columns = depths.map((depth) => vertices.filter((vertex) => vertex.depth === depth));
  const height = Math.max(440, MIN_ROW_GAP * Math.max(...columns.map(({ length }) => length)));
  const columnGap = Math.max(
    MIN_COLUMN_GAP,
    Math.max(WIDTH, height) / Math.max(2, depths.length - 1),
  );
  const neighbours = neighboursIn(scene);

  const places: Places = new Map();
  function place(column: number): void {
    const { length } = columns[column];
    const rowGap = Math.min(MAX_ROW_GAP, height / length);
    for (const [row, { key }] of columns[column].entries()) {
      places.set(key, { x: column * columnGap, y: (row - (length - 1) / 2) * rowGap });
    }
  }
  function pullOn(key: string): number {
    const others = neighbours.get(key)!;
    return others.reduce((sum, other) => sum + places.get(other)!.y, 0) / (others.length || 1);
  }

  columns.forEach((_, column) => place(column));
  for (let sweep = 0; sweep < SWEEPS; sweep++) {
    for (let column = columns.length - 1; column >= 0; column--) {
      if (columns[column].some(({ role }) => role === "result")) continue;
      columns[column].sort((a, b) => pullOn(a.key) - pullOn(b.key));
      place(column);
    }
  }
  return places;
}
