import { Queue } from "../collections/queue.js";
import type { ReadOptions } from "./types.js";

/** How long one piece of work may keep other calls waiting. */
const SLICE_MS = 2;

const { setImmediate } = globalThis as { setImmediate?: (task: () => void) => void };
const later = setImmediate ?? setTimeout;

/** One is resumed in each turn of the event loop, so a hundred scans delay others as one does. */
const resting = new Queue<() => void>();

function resumeOne(): void {
  resting.pop()!();
  if (resting.size > 0) later(resumeOne);
}

/** For long work: `if (pacer.isDue) await pacer.rest()`. */
export class Pacer {
  readonly #options: ReadOptions;
  #sliceEndMs = performance.now() + SLICE_MS;

  /** The signal is read only at a rest, since the server makes it on first use. */
  constructor(options: ReadOptions = {}) {
    this.#options = options;
  }

  get isDue(): boolean {
    return performance.now() >= this.#sliceEndMs;
  }

  /** Lets other work run. Throws the signal's reason once it has aborted. */
  async rest(): Promise<void> {
    await new Promise<void>((resume) => {
      resting.push(resume);
      if (resting.size === 1) later(resumeOne);
    });
    this.#options.signal?.throwIfAborted();
    this.#sliceEndMs = performance.now() + SLICE_MS;
  }
}
