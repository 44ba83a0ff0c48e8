import { mustBe } from "../api/arguments.js";
import { onAbort, type AbortOptions } from "../collections/on-abort.js";

/** `setTimeout` fires at once when given more than this, about 25 days. */
const LONGEST_TIMER_MS = 2 ** 31 - 1;

/** What Node has and browsers lack. */
interface NodeTimers {
  setImmediate?: (callback: () => void) => unknown;
}

export interface SleepOptions extends AbortOptions {
  /** With false, the wait does not keep a Node process from exiting. By default true. */
  keepAlive?: boolean;
}

/** Returns `valueMs` if it is a number above 0, or is 0 where that makes sense. */
export function checkDuration(name: string, valueMs: number, least: "zero" | "positive"): number {
  if (typeof valueMs === "number" && (least === "zero" ? valueMs >= 0 : valueMs > 0)) {
    return valueMs;
  }
  const bound = least === "zero" ? "0 or more" : "above 0";
  throw mustBe(name, `a number of milliseconds, ${bound}`, valueMs);
}

/** Calls back after a delay of any length. Returns the way to cancel. */
export function startTimer(
  delayMs: number,
  callback: () => void,
  keepAlive: boolean = true,
): () => void {
  let timer: ReturnType<typeof setTimeout>;
  const arm = (leftMs: number): void => {
    timer =
      leftMs > LONGEST_TIMER_MS
        ? setTimeout(() => arm(leftMs - LONGEST_TIMER_MS), LONGEST_TIMER_MS)
        : setTimeout(callback, leftMs);
    if (!keepAlive) (timer as { unref?: () => void }).unref?.();
  };
  arm(delayMs);
  return () => clearTimeout(timer);
}

/** Resolves after `delayMs`, or rejects with the signal's reason. Leaves no timer or listener. */
export function sleep(delayMs: number, { signal, keepAlive }: SleepOptions = {}): Promise<void> {
  return new Promise((resolve, reject: (reason: unknown) => void) => {
    checkDuration("the delay", delayMs, "zero");
    signal?.throwIfAborted();
    const wake = (): void => {
      stopWatching?.();
      resolve();
    };
    const stopTimer = startTimer(delayMs, wake, keepAlive);
    const stopWatching =
      signal &&
      onAbort(signal, () => {
        stopTimer();
        // eslint-disable-next-line @typescript-eslint/prefer-promise-reject-errors -- the caller's own reason
        reject(signal.reason);
      });
  });
}

/**
 * Resolves once pending I/O has had its turn. It always keeps the process alive: Node would block
 * on I/O before running an immediate that was unreferenced.
 */
export function yieldToEventLoop(): Promise<void> {
  const { setImmediate = setTimeout } = globalThis as NodeTimers;
  return new Promise((resolve) => setImmediate(() => resolve()));
}
