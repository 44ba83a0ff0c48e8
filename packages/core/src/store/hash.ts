// Differs between processes, so that nobody can prepare keys that collide. No answer depends on it.
const SEED = (Math.random() * 2 ** 32) | 0;

/** Spreads every bit of a 32-bit number over all the others (MurmurHash3's finaliser). */
export function mix(bits: number): number {
  bits = Math.imul(bits ^ (bits >>> 16), 0x85ebca6b);
  bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
  return bits ^ (bits >>> 16);
}

export function hashText(text: string): number {
  let hash = SEED ^ text.length;
  for (let index = 0; index < text.length; index++) {
    hash = Math.imul(hash ^ text.charCodeAt(index), 0x9e3779b1);
    hash ^= hash >>> 15;
  }
  return mix(hash);
}

export function hashPair(first: number, second: number): number {
  return mix(mix(first ^ SEED) ^ second);
}
