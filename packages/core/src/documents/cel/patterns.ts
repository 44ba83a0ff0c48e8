// Regular expressions. RE2 matches in linear time, but a short pattern can still compile to a huge
// program, so its size is bounded before it is compiled.
import { RE2JS } from "@bufbuild/re2";
import { charge } from "./meter.js";

const MAX_INSTRUCTIONS = 20_000;
/** RE2 refuses nested repeats that multiply to more. */
const MAX_REPEAT = 1000;
const MAX_CACHED = 64;
const STEPS_PER_UNIT = 32;

const cache = new Map<string, RE2JS>();

export function compilePattern(pattern: string): RE2JS {
  let compiled = cache.get(pattern);
  if (compiled === undefined) {
    if (sizeOf(pattern) > MAX_INSTRUCTIONS) throw new Error("the pattern is too large");
    compiled = RE2JS.compile(pattern);
    if (cache.size === MAX_CACHED) cache.delete(cache.keys().next().value!);
    cache.set(pattern, compiled);
  }
  return compiled;
}

/** A pattern that is written in the expression was compiled with it. Any other pays for that. */
export function matches(text: string, pattern: string, isLiteral: boolean): boolean {
  if (!isLiteral) charge(500 + 20 * sizeOf(pattern));
  const compiled = compilePattern(pattern);
  charge((text.length * compiled.re2().prog.numInst()) / STEPS_PER_UNIT);
  return compiled.test(text);
}

/** No less than the pattern's length with its repeats written out. */
function sizeOf(pattern: string): number {
  let size = pattern.length;
  let groupRepeats = 1;
  for (const [, group, least, most] of pattern.matchAll(/(\)?)\{(\d{1,4})(?:,(\d{0,4}))?\}/g)) {
    const count = Math.max(1, Number(most || least));
    if (group) groupRepeats = Math.min(MAX_REPEAT, groupRepeats * count);
    else size += count;
  }
  return size * groupRepeats;
}
