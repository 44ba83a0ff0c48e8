import { useEffect, useRef, useState } from "preact/hooks";
import { type Result, runOperation } from "./run-operation.js";

const KEPT_RESULTS = 50;

export interface Run {
  /** Newest first. Only a subscription has more than one. */
  results: Result[];
  count: number;
  isRunning: boolean;
  error?: Error;
  durationMs?: number;
}

/** One operation at a time: starting another, or leaving the view, stops the last. */
export function useRun(): {
  run?: Run;
  start: (query: string, variables: string) => void;
  stop: () => void;
} {
  const [run, setRun] = useState<Run>();
  const current = useRef<AbortController>(null);
  useEffect(() => () => current.current?.abort(), []);

  async function start(query: string, variables: string): Promise<void> {
    current.current?.abort();
    const controller = (current.current = new AbortController());
    const startedAtMs = performance.now();
    let latest: Run = { results: [], count: 0, isRunning: true };
    const report = (change: Partial<Run>): void => {
      if (current.current === controller) setRun((latest = { ...latest, ...change }));
    };
    report({});
    try {
      const request = { query, variables: parseVariables(variables) };
      for await (const result of runOperation(request, controller.signal)) {
        report({
          results: [result, ...latest.results].slice(0, KEPT_RESULTS),
          count: latest.count + 1,
        });
      }
    } catch (error) {
      if (!controller.signal.aborted) report({ error: error as Error });
    }
    report({ isRunning: false, durationMs: performance.now() - startedAtMs });
  }

  return { run, start: (...args) => void start(...args), stop: () => current.current?.abort() };
}

function parseVariables(text: string): unknown {
  try {
    return text.trim() === "" ? undefined : JSON.parse(text);
  } catch (cause) {
    throw new Error(`the variables are not JSON: ${(cause as Error).message}`, { cause });
  }
}
