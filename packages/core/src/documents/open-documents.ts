import { invalid } from "../api/arguments.js";
import type { Lantern } from "../embedded/lantern.js";
import { storeOf } from "../embedded/store-of.js";
import type { Store } from "../store/store.js";
import type { Append } from "./committer.js";
import { Documents, type DocumentsOptions } from "./documents.js";

/** Documents on the graph of an embedded store. Call it once for each store. */
export function openDocuments(lantern: Lantern, options?: DocumentsOptions): Documents {
  const store = storeOf.get(lantern);
  if (store === undefined) throw invalid("openDocuments needs an embedded Lantern");
  if (store.documentHost !== undefined) throw invalid("this store's documents are already open");
  return new Documents(store, applyAtOnce(store), options);
}

/** The journal of a store that has none. */
export function applyAtOnce(store: Store): Append {
  return (command, options) => {
    options.signal?.throwIfAborted();
    let outcome = 0;
    store.apply({ timeMs: store.now(), commands: [command] }, (_, applied) => (outcome = applied));
    return outcome;
  };
}
