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
