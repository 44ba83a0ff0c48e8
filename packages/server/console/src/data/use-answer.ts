import { LanternError } from "@lantern/client";
import { useEffect, useRef, useState } from "preact/hooks";
import { askToSignIn } from "../sign-in/session.js";
import { changes, seconds } from "./changes.js";
import { Observable } from "./observable.js";
import { db } from "./server.js";

export interface Answer<T> {
  /** While a new question waits, this is still the answer to the one before. */
  value?: T;
  error?: Error;
  /** The question that `value` or `error` answers. */
  question?: string;
  isWaiting: boolean;
}

/** False from a call that found no server until one answers again. */
export const isReachable = new Observable(true);
seconds.listen(() => {
  if (isReachable.value) return;
  void db
    .stats()
    .catch((error: unknown) => error)
    .then((outcome) => {
      if (isOutage(outcome)) return;
      isReachable.value = true;
      changes.value++;
    });
});

/** A slow query is repeated less often, so that one tab takes a fifth of the server at most. */
const REST_PER_WORK = 4;

/**
 * Asks whenever `question` changes, and again after each `pulse`, one call at a time. `question`
 * is plain data that holds all that `ask` depends on.
 */
export function useAnswer<T>(
  question: unknown,
  ask: (signal: AbortSignal) => Promise<T>,
  pulse: Observable<number> | "once" = changes,
): Answer<T> {
  const text = JSON.stringify([question]);
  const [answer, setAnswer] = useState<Omit<Answer<T>, "isWaiting">>({});
  const latestAsk = useRef(ask);
  latestAsk.current = ask;

  useEffect(() => {
    const controller = new AbortController();
    const { signal } = controller;
    let isBusy = false;
    let isStale = false;

    async function refresh(): Promise<void> {
      isStale = true;
      if (isBusy) return;
      isBusy = true;
      while (isStale && !signal.aborted) {
        isStale = false;
        const startedAtMs = performance.now();
        const outcome = await settle(latestAsk.current, signal);
        if (signal.aborted) return;
        setAnswer((before) => {
          const keepsValue = before.question === text && isOutage(outcome.error);
          return { value: keepsValue ? before.value : undefined, ...outcome, question: text };
        });
        const restMs = REST_PER_WORK * (performance.now() - startedAtMs);
        await new Promise((done) => setTimeout(done, Math.min(restMs, 10_000)));
      }
      isBusy = false;
    }

    void refresh();
    const stopListening = pulse === "once" ? undefined : pulse.listen(() => void refresh());
    return () => {
      controller.abort();
      stopListening?.();
    };
  }, [text, pulse]);

  return { ...answer, isWaiting: answer.question !== text };
}

async function settle<T>(
  ask: (signal: AbortSignal) => Promise<T>,
  signal: AbortSignal,
): Promise<{ value?: T; error?: Error }> {
  try {
    const value = await ask(signal);
    return { value };
  } catch (thrown) {
    const error = thrown instanceof Error ? thrown : new Error(String(thrown));
    if (signal.aborted) return { error };
    if (isOutage(error)) isReachable.value = false;
    if (codeOf(error) === "UNAUTHENTICATED") askToSignIn(error.message);
    return { error };
  }
}

export const codeOf = (error: unknown): string | undefined =>
  error instanceof LanternError ? error.code : undefined;

const isOutage = (error: unknown): boolean => codeOf(error) === "UNAVAILABLE";
