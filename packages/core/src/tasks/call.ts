import { mustBe } from "../api/arguments.js";

export function checkFunction(name: string, value: unknown): void {
  if (typeof value !== "function") throw mustBe(name, "a function", value);
}

/**
 * Calls a user's function and reports how it ended: always later, even for a plain return or
 * throw, so that a long chain of them never deepens the stack.
 */
export function call<Context>(
  action: (context: Context) => unknown,
  context: Context,
  onValue: (value: unknown) => void,
  onError: (error: unknown) => void,
): void {
  try {
    Promise.resolve(action(context)).then(onValue, onError);
  } catch (error) {
    void Promise.resolve().then(() => onError(error));
  }
}
