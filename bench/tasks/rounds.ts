import { median } from "../harness/statistics.js";

/** Does the work once, and returns a number that any correct implementation would return. */
export type Contender = () => number | Promise<number>;

/** The median milliseconds of each contender. They take turns, after one round of warming up. */
export async function race(
  contenders: Contender[],
  expected: number,
  rounds: number,
): Promise<number[]> {
  const samples = contenders.map((): number[] => []);
  for (let round = 0; round <= rounds; round++) {
    for (const [index, contender] of contenders.entries()) {
      const beganMs = performance.now();
      checkAnswer(await contender(), expected);
      if (round > 0) samples[index].push(performance.now() - beganMs);
    }
  }
  return samples.map(median);
}

export function checkAnswer(answer: unknown, expected: number): void {
  if (answer !== expected) throw new Error(`expected ${expected}, got ${String(answer)}`);
}
