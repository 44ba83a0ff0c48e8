import { getEventListeners } from "node:events";

/** Matches a LanternError by code, and by part of its message if given. */
export const coded = (code, text = "") => ({
  asymmetricMatch: (error) => error?.code === code && error.message.includes(text),
  toString: () => "coded",
  toAsymmetricMatcher: () => `${code}: …${text}…`,
});

export function thrownBy(action) {
  try {
    action();
  } catch (error) {
    return error;
  }
  throw new Error("nothing was thrown");
}

/** Lets a test look at a promise without waiting for it. */
export function watch(promise) {
  const seen = { state: "pending", value: undefined };
  promise.then(
    (value) => Object.assign(seen, { state: "fulfilled", value }),
    (value) => Object.assign(seen, { state: "rejected", value }),
  );
  return seen;
}

export async function flush() {
  for (let turn = 0; turn < 20; turn++) await undefined;
}

export async function collect(iterable) {
  const items = [];
  for await (const item of iterable) items.push(item);
  return items;
}

export const listenersOn = (signal) => getEventListeners(signal, "abort").length;
