const DIGITS = "0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz";
const EPOCH_SECONDS = 1_400_000_000;
const LENGTH = 27;
const RANDOM_WORDS = 4;

/** One call for many ids, since a call costs more than an id does. */
const pool = new Uint32Array(256 * RANDOM_WORDS);
let used = pool.length;

/** The time in seconds and 128 random bits, in base 62, so that ids sort by the second. */
export function ksuid(nowMs: number): string {
  if (used === pool.length) {
    crypto.getRandomValues(pool);
    used = 0;
  }
  const seconds = Math.max(0, Math.floor(nowMs / 1000) - EPOCH_SECONDS) >>> 0;
  const words = [seconds, ...pool.subarray(used, (used += RANDOM_WORDS))];
  const digits = new Array<string>(LENGTH);
  for (let place = LENGTH - 1; place >= 0; place--) {
    let remainder = 0;
    for (let index = 0; index < words.length; index++) {
      const dividend = remainder * 2 ** 32 + words[index];
      words[index] = Math.floor(dividend / DIGITS.length);
      remainder = dividend - words[index] * DIGITS.length;
    }
    digits[place] = DIGITS[remainder];
  }
  return digits.join("");
}
