import { Queue } from "../collections/queue.js";
import { type Pace, Pacer } from "../tasks/pacer.js";
import { yieldToEventLoop } from "../tasks/timers.js";
import type { ReadOptions } from "./types.js";

const resting = new Queue<() => void>();

async function resumeInTurn(): Promise<void> {
  do {
    await yieldToEventLoop();
    resting.pop()!();
  } while (resting.size > 0);
}

/** One is resumed in each turn of the event loop, so a hundred scans delay others as one does. */
const SHARED_TURNS: Pace = {
  sliceMs: 2,
  nextTurn: () =>
    new Promise((resume) => {
      resting.push(resume);
      if (resting.size === 1) void resumeInTurn();
    }),
};

/** The signal is read only at a rest, since the server makes it on first use. */
export function scanPacer(options: ReadOptions = {}): Pacer {
  return new Pacer({ throwIfAborted: () => options.signal?.throwIfAborted() }, SHARED_TURNS);
}
