import { LanternError } from "../lantern-error.js";
import type { Store } from "../store/store.js";
import type { VertexTest } from "./edge-picker.js";

/** The test for a query's `where`. CEL is large, so it comes with the document layer. */
export function whereFilter(store: Store, where: string | undefined): VertexTest | undefined {
  if (!where) return undefined;
  if (store.documentHost !== undefined) return store.documentHost.compileWhere(where);
  const remedy = 'first call openDocuments(store), from "@lantern/core/documents"';
  throw new LanternError("FAILED_PRECONDITION", `where needs CEL: ${remedy}`);
}
