import { setImmediate } from "node:timers/promises";

/** How long background work may keep calls waiting. */
const SLICE_MS = 4;

/** Cuts long work into slices, with a turn of the event loop between them. */
export class Pacer {
  readonly #signal: AbortSignal | undefined;
  #sliceEndMs = performance.now() + SLICE_MS;

  constructor(signal?: AbortSignal) {
    this.#signal = signal;
  }

  get isDue(): boolean {
    return performance.now() >= this.#sliceEndMs;
  }

  /** Await it between steps. It throws the signal's reason once that has aborted. */
  async pause(): Promise<void> {
    if (this.isDue) {
      await setImmediate();
      this.#sliceEndMs = performance.now() + SLICE_MS;
    }
    this.#signal?.throwIfAborted();
  }
}
