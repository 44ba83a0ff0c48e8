const UNITS = ["B", "KiB", "MiB", "GiB", "TiB"];

/** A size at a glance, such as `1.5 MiB`. */
export function sizeText(byteCount: number): string {
  const power = UNITS.findLastIndex((_, power) => power === 0 || byteCount >= 1024 ** power);
  return `${Number((byteCount / 1024 ** power).toFixed(1))} ${UNITS[power]}`;
}
