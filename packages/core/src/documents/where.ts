// The `where` of illuminate and recommend. Those run without a pause, so besides the bound on each
// evaluation there is one on the whole query.
import { LanternError } from "../lantern-error.js";
import type { VertexTest } from "../queries/edge-picker.js";
import type { Store } from "../store/store.js";
import { isTagged, sizeOfStored, type StoredValue } from "../store/stored-value.js";
import { Expression } from "./cel/index.js";
import { docAtKey } from "./state/guard.js";
import { refOf } from "./state/refs.js";

const MAX_QUERY_COST = 1_000_000;
/** What a test costs besides the expression's own steps. */
const VERTEX_UNITS = 10;
const CHARACTERS_PER_UNIT = 32;

export function compileWhere(store: Store, source: string): VertexTest {
  const expression = Expression.compile(source, "where");
  const { ports, documents } = store.graph;
  const nowMs = store.now();
  const verdicts = new Map<number, boolean>();
  let spent = 0;
  return (vertex) => {
    const known = verdicts.get(vertex);
    if (known !== undefined) return known;
    const [key, stored] = [ports.keyOf(vertex), ports.valueAt(vertex) ?? null];
    const value = plainValueOf(stored);
    const doc = documents && docAtKey(documents, key, nowMs);
    const subject = doc ? { key, value, ref: refOf(doc), attributes: value } : { key, value };
    const verdict = expression.test(subject, nowMs);
    verdicts.set(vertex, verdict);
    const cost = Math.ceil(
      VERTEX_UNITS + expression.lastCost + sizeOfStored(stored) / CHARACTERS_PER_UNIT,
    );
    // A batch bounds the work of its queries by this count.
    store.edgesExamined += 10 * cost;
    if ((spent += cost) <= MAX_QUERY_COST) return verdict;
    const problem = `where took over ${MAX_QUERY_COST} steps on ${verdicts.size} vertices: narrow the query`;
    throw new LanternError("RESOURCE_EXHAUSTED", problem);
  };
}

function plainValueOf(stored: StoredValue): unknown {
  if (!isTagged(stored)) return stored;
  if (stored.type === "json") return JSON.parse(stored.value);
  if (stored.type === "timestamp") return new Date(Number(stored.value / 1_000_000n));
  return stored.type === "float32" ? stored.value : BigInt(stored.value);
}
