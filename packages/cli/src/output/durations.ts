/** How long a command took, such as `454.695µs`, `1.2ms` or `1m3.5s`. */
export function elapsedText(nanoseconds: bigint): string {
  const ns = Number(nanoseconds);
  if (ns < 1e3) return `${ns}ns`;
  if (ns < 1e6) return `${ns / 1e3}µs`;
  if (ns < 1e9) return `${ns / 1e6}ms`;
  return ns < 60e9 ? `${ns / 1e9}s` : `${Math.floor(ns / 60e9)}m${(ns % 60e9) / 1e9}s`;
}

const UNITS = { d: 86_400_000, h: 3_600_000, m: 60_000, s: 1000, ms: 1 };

/** A span as it would be typed, such as `1h30m`. */
export function durationText(durationMs: number): string {
  let text = "";
  let leftMs = Math.round(durationMs);
  for (const [unit, unitMs] of Object.entries(UNITS)) {
    if (leftMs >= unitMs) text += `${Math.floor(leftMs / unitMs)}${unit}`;
    leftMs %= unitMs;
  }
  return text || "0s";
}
