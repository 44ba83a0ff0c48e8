import { invalid } from "../api/arguments.js";
import type { RecommendMethod, Similarity } from "../api/query-types.js";
import type { ChangeKind, WatchOptions } from "../api/watch-types.js";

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
