import fc from "fast-check";

/** Small graphs with self-loops, parallel edges and several components. */
export function arbitraryColumns({
  weight = fc.integer({ min: 0, max: 6 }) as fc.Arbitrary<number>,
  maxVertices = 7,
  maxEdges = 16,
} = {}) {
  return fc.integer({ min: 1, max: maxVertices }).chain((vertexCount) => {
    const vertex = fc.nat(vertexCount - 1);
    return fc
      .array(fc.tuple(vertex, vertex, weight), { maxLength: maxEdges, size: "max" })
      .map((rows) => ({
        vertexCount,
        tails: rows.map((row) => row[0]),
        heads: rows.map((row) => row[1]),
        weights: rows.map((row) => row[2]),
      }));
  });
}
