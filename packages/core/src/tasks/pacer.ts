import { yieldToEventLoop } from "./timers.js";

export interface Pace {
  /** How long the work may keep other calls waiting. */
  sliceMs: number;
  /** Resolves when the work may go on. Default: after one turn of the event loop. */
  nextTurn?: () => Promise<void>;
}

const USUAL_PACE: Pace = { sliceMs: 4 };

type Stop = Pick<AbortSignal, "throwIfAborted">;

/** Cuts long work into slices, and lets other work run between them. */
export class Pacer {
  readonly #signal: Stop | undefined;
  readonly #pace: Pace;
  #sliceEndMs: number;

  constructor(signal?: Stop, pace: Pace = USUAL_PACE) {
    this.#signal = signal;
    this.#pace = pace;
    this.#sliceEndMs = performance.now() + pace.sliceMs;
  }

  /** For a tight loop, which cannot afford a promise a step: `if (pacer.isDue) await pacer.rest()`. */
  get isDue(): boolean {
    return performance.now() >= this.#sliceEndMs;
  }

  /** Ends the slice. Throws the signal's reason once that has aborted. */
  async rest(): Promise<void> {
    await (this.#pace.nextTurn ?? yieldToEventLoop)();
    this.#signal?.throwIfAborted();
    this.#sliceEndMs = performance.now() + this.#pace.sliceMs;
  }

  /** Rests if that is due, and looks at the signal either way. */
  async pause(): Promise<void> {
    if (this.isDue) await this.rest();
    else this.#signal?.throwIfAborted();
  }
}
