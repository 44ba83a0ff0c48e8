import { invalid } from "../api/arguments.js";
import type { RecommendMethod, Similarity } from "../api/query-types.js";
import type { Direction, Tree } from "../api/types.js";
import type { ChangeKind, WatchOptions } from "../api/watch-types.js";
import type * as pb from "../gen/lantern/v1/index.js";

export interface EnumNames<Name> {
  has(number: number): boolean;
  toNumber(name: Name): number;
  /** Fails with INVALID_ARGUMENT for a number that has no name here. */
  toName(number: number): Name;
}

/** A name with two numbers is sent as the higher. */
function enumNames<Name>(field: string, names: Readonly<Record<number, Name>>): EnumNames<Name> {
  const numbers = new Map(Object.entries(names).map(([number, name]) => [name, Number(number)]));
  return {
    has: (number) => number in names,
    toNumber: (name) => numbers.get(name)!,
    toName(number): Name {
      if (number in names) return names[number];
      throw invalid(`${field} ${number} is not one that this version knows`);
    },
  };
}

export const METHOD_ENUM = enumNames<RecommendMethod>("method", ["walk", "walk", "pagerank"]);
export const SIMILARITY_ENUM = enumNames<Similarity>("measure", [
  "cosine",
  "cosine",
  "jaccard",
  "adamic_adar",
]);
export const SUBJECT_ENUM = enumNames<WatchOptions["only"]>("only", [
  undefined,
  "vertices",
  "edges",
]);
export const CHANGE_KIND_ENUM = enumNames<ChangeKind>("kind", {
  1: "put",
  2: "add",
  3: "renew",
  4: "delete",
  5: "expire",
});

const DIRECTION_ENUM = enumNames<Direction>("direction", ["out", "out", "in", "both"]);
const TREE_ENUM = enumNames<Tree | undefined>("tree", [
  undefined,
  "spt_cost",
  "spt_relevance",
  "mst_cost",
  "mst_relevance",
]);

/** "out" is left unspecified, which takes no room on the wire. */
export function toDirectionEnum(direction: Direction): pb.Direction {
  return direction === "out" ? 0 : toNamedDirection(direction);
}

/** For a field whose unspecified value does not mean "out". */
export function toNamedDirection(direction: Direction): pb.Direction {
  return DIRECTION_ENUM.toNumber(direction);
}

export function fromDirectionEnum(direction: pb.Direction): Direction {
  return DIRECTION_ENUM.toName(direction);
}

export function toTreeEnum(tree: Tree | undefined): pb.Tree {
  return TREE_ENUM.toNumber(tree);
}

export function fromTreeEnum(tree: pb.Tree): Tree | undefined {
  return TREE_ENUM.toName(tree);
}
