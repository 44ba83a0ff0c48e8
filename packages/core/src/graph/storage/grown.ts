/** A copy of a column with room for at least `length` rows, doubling so that growth is amortised. */
export function grown<Column extends Uint8Array | Int32Array | Float64Array>(
  column: Column,
  length: number,
): Column {
  const Kind = column.constructor as new (length: number) => Column;
  const copy = new Kind(Math.max(length, 2 * column.length));
  copy.set(column);
  return copy;
}
