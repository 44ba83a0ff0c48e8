import { checkFields } from "../graph/check-fields.js";
import { checkFunction } from "./call.js";
import { retryPolicy, type RetryOptions } from "./retry-policy.js";
import type { Middleware, RoutineContext, RoutineFunction } from "./routine.js";
import { checkDuration, sleep, yieldToEventLoop } from "./timers.js";

/** Runs `hook` first. If it throws, or the routine is cancelled meanwhile, the function is not run. */
export function before(hook: RoutineFunction): Middleware {
  checkFunction("the hook", hook);
  return (next) => async (routine) => {
    await hook(routine);
    routine.signal.throwIfAborted();
    return next(routine);
  };
}

/** Runs `hook` last, however the function ended, as a `finally` block would. */
export function after(hook: RoutineFunction): Middleware {
  checkFunction("the hook", hook);
  return (next) => async (routine) => {
    try {
      return await next(routine);
    } finally {
      await hook(routine);
    }
  };
}

/** Runs the function only if `decide` gives true. Otherwise the result is `undefined`. */
export function decider(decide: RoutineFunction<boolean>): Middleware<undefined> {
  checkFunction("the decider", decide);
  return (next) => async (routine) => {
    if (!(await decide(routine))) return undefined;
    routine.signal.throwIfAborted();
    return next(routine);
  };
}

/** Tries again after a throw: by default 3 more times, with backoff. Throws the last error. */
export function retry(options: RetryOptions = {}): Middleware {
  checkFields("the options", options, ["retries", "backoff", "retryIf"]);
  const { retries = 3, backoff = {}, retryIf } = options;
  const delayAfter = retryPolicy(retries, backoff, retryIf);
  return (next) => async (routine) => {
    for (let attempt = 1; ; attempt++) {
      try {
        return await next(routine);
      } catch (error) {
        const delayMs = routine.signal.aborted ? undefined : delayAfter(error, attempt);
        if (delayMs === undefined) throw error;
        await sleep(delayMs, { signal: routine.signal });
      }
    }
  };
}

/** Return it from a repeating function that has a backlog: it runs again after pending I/O. */
export const RUN_AGAIN: unique symbol = Symbol("RUN_AGAIN");

export interface RepeatOptions {
  /** From the start of one round to the start of the next. A slow round skips the ticks it missed. */
  intervalMs: number;
  /** Run the first round now, not after one interval. By default false. */
  immediate?: boolean;
  /** With false, waiting for a tick does not keep a Node process from exiting. By default true. */
  keepAlive?: boolean;
  /** Hears of a round that threw, and the rounds go on. Without it, a throw ends the routine. */
  onError?: (error: unknown, routine: RoutineContext) => unknown;
}

/** Runs the function on an interval until the routine is cancelled. Rounds never overlap. */
export function repeat(options: RepeatOptions): Middleware {
  checkFields("the options", options, ["intervalMs", "immediate", "keepAlive", "onError"]);
  const { intervalMs, immediate = false, keepAlive, onError } = options;
  checkDuration("intervalMs", intervalMs, "positive");
  return (next) => async (routine) => {
    const { signal } = routine;
    if (!immediate) await sleep(intervalMs, { signal, keepAlive });
    for (;;) {
      signal.throwIfAborted();
      const beganMs = performance.now();
      let result: unknown;
      try {
        result = await next(routine);
      } catch (error) {
        if (!onError || signal.aborted) throw error;
        await onError(error, routine);
      }
      const untilTickMs = intervalMs - ((performance.now() - beganMs) % intervalMs);
      await (result === RUN_AGAIN ? yieldToEventLoop() : sleep(untilTickMs, { signal, keepAlive }));
    }
  };
}
