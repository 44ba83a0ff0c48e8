export { durationText } from "@lantern/core/internal/api";

/** How long a command took, such as `454.695µs`, `1.2ms` or `1m3.5s`. */
export function elapsedText(nanoseconds: bigint): string {
  const ns = Number(nanoseconds);
  if (ns < 1e3) return `${ns}ns`;
  if (ns < 1e6) return `${ns / 1e3}µs`;
  if (ns < 1e9) return `${ns / 1e6}ms`;
  return ns < 60e9 ? `${ns / 1e9}s` : `${Math.floor(ns / 60e9)}m${(ns % 60e9) / 1e9}s`;
}
