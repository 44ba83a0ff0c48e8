import { badArgument, GraphError } from "./graph-error.js";
import { checkFields } from "./check-fields.js";
import type { GraphStorage } from "./storage/graph-storage.js";

/** What a graph is, for life. Every change is checked against these. */
export interface GraphTraits {
  /** Edges lead from tail to head. Default: false. */
  readonly directed: boolean;
  /** Two vertices may be joined by more than one edge. Default: false. */
  readonly multi: boolean;
  /** An edge may join a vertex to itself. Default: true. */
  readonly selfLoops: boolean;
  /** An edge needs both of its ends to exist already. Default: false. */
  readonly strict: boolean;
  /** There is never a cycle. Default: false. */
  readonly acyclic: boolean;
  /** The first vertex always reaches all others, which therefore arrive by edges. Default: false. */
  readonly rooted: boolean;
  /** Acyclic and rooted, with one way from the root to each vertex. Default: false. */
  readonly tree: boolean;
  /** The vertices always fall into two sides, with every edge between the two. Default: false. */
  readonly bipartite: boolean;
}

export interface GraphOptions<K = string, V = unknown, E = unknown> extends Partial<GraphTraits> {
  readonly name?: string;
  /** Gives the key of a vertex from its value. It enables `addValue`. */
  readonly keyOf?: (value: V) => K;
  /** Where the vertices and edges are kept. Default: in memory. */
  readonly storage?: GraphStorage<K, V, E>;
}

export const TRAIT_DEFAULTS: GraphTraits = {
  directed: false,
  multi: false,
  selfLoops: true,
  strict: false,
  acyclic: false,
  rooted: false,
  tree: false,
  bipartite: false,
};
export const TRAITS = Object.keys(TRAIT_DEFAULTS) as (keyof GraphTraits)[];
const OPTIONS = [...TRAITS, "name", "keyOf", "storage"];

/** Checks the options, and fills in the traits that they leave out or imply. */
export function traitsOf<K, V, E>(options: GraphOptions<K, V, E>): GraphTraits {
  checkFields("the options", options, OPTIONS);
  const { name = "", keyOf = String } = options;
  if (typeof name !== "string") throw badArgument("name", "a string", name);
  if (typeof keyOf !== "function") throw badArgument("keyOf", "a function", keyOf);
  const traits = { ...TRAIT_DEFAULTS };
  for (const trait of TRAITS) {
    traits[trait] = options[trait] ?? TRAIT_DEFAULTS[trait];
    if (typeof traits[trait] !== "boolean") throw badArgument(trait, "a boolean", traits[trait]);
  }
  if (traits.tree) traits.acyclic = traits.rooted = true;
  if (traits.rooted && traits.strict) {
    throw new GraphError(
      "INVALID_ARGUMENT",
      "a rooted graph cannot be strict: its vertices arrive by edges",
    );
  }
  return Object.freeze(traits);
}
