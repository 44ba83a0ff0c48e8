const WHOLE = new Intl.NumberFormat("en", { maximumFractionDigits: 0 });
const FINE = new Intl.NumberFormat("en", { maximumSignificantDigits: 3 });

/** About three digits, but never fewer than the whole part has. */
export function numberText(number: number): string {
  const size = Math.abs(number);
  if (size !== 0 && (size < 1e-4 || size >= 1e15)) return number.toExponential(2);
  return (size >= 100 ? WHOLE : FINE).format(number);
}

export const countText = (count: number, one: string, many: string = `${one}s`): string =>
  `${WHOLE.format(count)} ${count === 1 ? one : many}`;

export function bytesText(bytes: number): string {
  const power = Math.min(4, Math.floor(Math.log2(Math.max(1, bytes)) / 10));
  return `${numberText(bytes / 1024 ** power)} ${["B", "KiB", "MiB", "GiB", "TiB"][power]}`;
}

const UNIT_SECONDS = Object.entries({ d: 86_400, h: 3600, m: 60, s: 1 });

/** The two largest units, such as `3h 20m`. */
export function spanText(spanMs: number): string {
  if (spanMs < 1000) return `${Math.max(0, Math.round(spanMs))}ms`;
  let seconds = Math.floor(spanMs / 1000);
  const largest = UNIT_SECONDS.findIndex(([, size]) => seconds >= size);
  const parts = UNIT_SECONDS.slice(largest, largest + 2).map(([unit, size]) => {
    const count = Math.floor(seconds / size);
    seconds %= size;
    return count === 0 ? "" : `${WHOLE.format(count)}${unit}`;
  });
  return parts.join(" ").trim();
}

/** The server's messages start in lower case and have no full stop. */
export const sentence = (message: string): string =>
  message.replace(/^[a-z]+(?= )/, (word) => word[0].toUpperCase() + word.slice(1)) +
  (/[.?!]$/.test(message) ? "" : ".");
