import type { Store } from "../store/store.js";

/** The engine of each embedded `Lantern`, for the entry points that add to one. */
export const storeOf = new WeakMap<object, Store>();
