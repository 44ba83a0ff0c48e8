import { invalid } from "../api/arguments.js";
import type { Direction, Tree } from "../api/types.js";
import type * as pb from "../gen/lantern/v1/index.js";

// Each in the order of its enum's numbers.
const DIRECTIONS: readonly Direction[] = ["out", "out", "in", "both"];
const TREES: readonly (Tree | undefined)[] = [
  undefined,
  "spt_cost",
  "spt_relevance",
  "mst_cost",
  "mst_relevance",
];

export function toDirectionEnum(direction: Direction): pb.Direction {
  return DIRECTIONS.indexOf(direction);
}

/** For a field whose unspecified value does not mean "out". */
export function toNamedDirection(direction: Direction): pb.Direction {
  return DIRECTIONS.lastIndexOf(direction);
}

export function fromDirectionEnum(direction: pb.Direction): Direction {
  if (direction in DIRECTIONS) return DIRECTIONS[direction];
  throw invalid(`direction ${direction} is not one that this version knows`);
}

export function toTreeEnum(tree: Tree | undefined): pb.Tree {
  return TREES.indexOf(tree);
}

export function fromTreeEnum(tree: pb.Tree): Tree | undefined {
  if (tree in TREES) return TREES[tree];
  throw invalid(`tree ${tree} is not one that this version knows`);
}
