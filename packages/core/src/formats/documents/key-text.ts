/** Keys are text, so 1 and "1" are one key. */
export function keyText(key: unknown): string | undefined {
  return typeof key === "string" ? key : typeof key === "number" ? String(key) : undefined;
}
