/** Crockford's base 32, whose order as text is its order as numbers. */
const DIGITS = "0123456789ABCDEFGHJKMNPQRSTVWXYZ";
const TIME_DIGITS = 10;

const randomDigits = new Uint8Array(16);
let lastMs = -1;

/**
 * A ULID, after `prefix` and a hyphen if one is given. The ids of one process sort in the order
 * they were made, even if the clock steps back. That makes them guessable: for a secret, use
 * `crypto.randomUUID()`.
 */
export function uniqueId(prefix: string = ""): string {
  const nowMs = Date.now();
  if (nowMs > lastMs || !countUp()) {
    lastMs = Math.max(nowMs, lastMs + 1);
    crypto.getRandomValues(randomDigits).forEach((byte, at) => (randomDigits[at] = byte & 31));
  }
  let id = "";
  for (let rest = lastMs; id.length < TIME_DIGITS; rest = Math.floor(rest / 32)) {
    id = DIGITS[rest % 32] + id;
  }
  for (const digit of randomDigits) id += DIGITS[digit];
  return prefix === "" ? id : `${prefix}-${id}`;
}

/** Adds one to the random part. Returns false if it wrapped round. */
function countUp(): boolean {
  for (let at = randomDigits.length - 1; at >= 0; at--) {
    randomDigits[at] = (randomDigits[at] + 1) & 31;
    if (randomDigits[at] !== 0) return true;
  }
  return false;
}
