import { ConnectionError } from "./protocol.js";

const BURST = 10_000;
const PER_SECOND = 1000;
/** A gRPC client may answer any frame of data with a ping, and any call with a reset. */
const PER_USEFUL_THING = 4;

/**
 * Bounds the frames that cost work and serve no call: pings, settings, resets, empty frames and the
 * like. A client earns them with time and with useful traffic, so only a flood runs out.
 */
export class FloodGuard {
  readonly #burst: number;
  readonly #countUseful: () => number;
  #left: number;
  #usefulBefore = 0;
  #refilledAtMs = performance.now();

  /** A client may always cancel all of its `maxStreams` calls at once. */
  constructor(maxStreams: number, countUseful: () => number) {
    this.#burst = this.#left = BURST + maxStreams;
    this.#countUseful = countUseful;
  }

  charge(cost: number = 1): void {
    if ((this.#left -= cost) >= 0) return;
    const nowMs = performance.now();
    const useful = this.#countUseful();
    const forTime = (PER_SECOND * (nowMs - this.#refilledAtMs)) / 1000;
    const earned = forTime + PER_USEFUL_THING * (useful - this.#usefulBefore);
    this.#left += Math.min(this.#burst, earned);
    this.#usefulBefore = useful;
    this.#refilledAtMs = nowMs;
    if (this.#left < 0)
      throw new ConnectionError("ENHANCE_YOUR_CALM", "too many frames that serve no call");
  }
}
