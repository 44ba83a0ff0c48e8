import { median, percentile } from "./statistics.js";

export interface Throughput {
  perSecond: number;
  medianMs: number;
  p99Ms: number;
}

/** Works for about this long, and reports how it went. */
export type Load = (durationMs: number) => Throughput | Promise<Throughput>;

const WARM_UP_MS = 2000;

/** Times the calls of one round. */
export class Round {
  readonly #latenciesMs: number[] = [];
  readonly #startMs = performance.now();
  readonly #endMs: number;

  constructor(durationMs: number) {
    this.#endMs = this.#startMs + durationMs;
  }

  /** Returns whether there is time for another call. */
  record(sentMs: number, nowMs: number): boolean {
    this.#latenciesMs.push(nowMs - sentMs);
    return nowMs < this.#endMs;
  }

  finish(): Throughput {
    const latencies = this.#latenciesMs;
    const perSecond = (1000 * latencies.length) / (performance.now() - this.#startMs);
    return { perSecond, medianMs: median(latencies), p99Ms: percentile(latencies, 0.99) };
  }
}

/** One call after another. `call` is given a number that keeps rising from round to round. */
export function serially(call: (turn: number) => unknown): Load {
  let turn = 0;
  return (durationMs) => {
    const round = new Round(durationMs);
    for (let sentMs = performance.now(), goOn = true; goOn;) {
      call(turn++);
      const nowMs = performance.now();
      goOn = round.record(sentMs, nowMs);
      sentMs = nowMs;
    }
    return round.finish();
  };
}

/** So many callers, each awaiting one call after another. */
export function concurrently(inFlight: number, call: (turn: number) => Promise<unknown>): Load {
  let turn = 0;
  return async (durationMs) => {
    const round = new Round(durationMs);
    const caller = async (): Promise<void> => {
      for (let sentMs = performance.now(), goOn = true; goOn;) {
        await call(turn++);
        const nowMs = performance.now();
        goOn = round.record(sentMs, nowMs);
        sentMs = nowMs;
      }
    };
    await Promise.all(Array.from({ length: inFlight }, caller));
    return round.finish();
  };
}

/**
 * The loads take many short turns, so that a slow spell falls on all alike. A rate is the mean of its
 * rounds, which counts every pause, and a latency is their median.
 */
export async function takeTurns<Name extends string>(
  loads: Record<Name, Load>,
  quick: boolean,
): Promise<Record<Name, Throughput>> {
  const [roundCount, durationMs] = quick ? [1, 300] : [10, 300];
  const rounds = Object.entries<Load>(loads).map(([name, load]) => ({
    name,
    load,
    results: [] as Throughput[],
  }));
  for (const { load } of rounds) await load(quick ? durationMs : WARM_UP_MS);
  for (let round = 0; round < roundCount; round++) {
    for (const { load, results } of rounds) results.push(await load(durationMs));
  }
  const summaries = rounds.map(({ name, results }) => {
    const middle = (field: keyof Throughput): number =>
      median(results.map((result) => result[field]));
    const perSecond = results.reduce((sum, result) => sum + result.perSecond, 0) / results.length;
    return [name, { perSecond, medianMs: middle("medianMs"), p99Ms: middle("p99Ms") }];
  });
  return Object.fromEntries(summaries) as Record<Name, Throughput>;
}
