import type { Path } from "../graph/elements.js";
import type { ReadonlyGraph } from "../graph/readonly-graph.js";
import { checkCount, viewOf, type EdgeTypeOption } from "./inputs.js";
import { SimplePathSearch } from "./simple-path-search.js";

export interface SimplePathOptions extends EdgeTypeOption {
  /** Leaves out paths of more edges than this. */
  readonly maxLength?: number;
}

/**
 * Every path from `source` to `target` that repeats no vertex, lazily, for there can be exponentially
 * many. Parallel edges make different paths. O(V + E) for each; with `maxLength`, O(degree^maxLength).
 */
export function allSimplePaths<K, V, E>(
  graph: ReadonlyGraph<K, V, E>,
  source: NoInfer<K>,
  target: NoInfer<K>,
  options: SimplePathOptions = {},
): Generator<Path<K, E>, void> {
  const view = viewOf(graph, options, ["edgeType", "maxLength"]);
  const maxLength = checkCount("maxLength", options.maxLength ?? Infinity);
  const [from, to] = [view.indexOf(source), view.indexOf(target)];
  const paths =
    from === to
      ? [{ vertices: [from], edges: [] }]
      : new SimplePathSearch(view.indexed).paths(from, to, maxLength);
  return (function* () {
    for (const path of paths) yield view.path(path);
  })();
}
