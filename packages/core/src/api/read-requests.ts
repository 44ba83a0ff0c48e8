// Turns the arguments of the read verbs into requests, alike for the embedded store and the client.
import type {
  DegreeRequest,
  IlluminateRequest,
  ListEdgesRequest,
  PageRequest,
  ScanEdgesRequest,
  ScanVerticesRequest,
} from "../store/requests.js";
import {
  flag,
  invalid,
  optionalChoice,
  optionalCount,
  optionalNumber,
  optionalText,
  optionsOf,
  text,
  texts,
} from "./arguments.js";
import type {
  Direction,
  IlluminateOptions,
  LabelsOption,
  ListEdgesOptions,
  PageOptions,
  ScanEdgesOptions,
  ScanVerticesOptions,
  Tree,
} from "./types.js";

export const DIRECTIONS: readonly Direction[] = ["out", "in", "both"];
export const TREES: readonly Tree[] = ["spt_cost", "spt_relevance", "mst_cost", "mst_relevance"];

export function seedList(seeds: string | readonly string[]): string[] {
  return Array.isArray(seeds) ? texts("seeds", seeds) : [text("seed", seeds)];
}

/** An empty list means "the default" in a request, which is not what an empty array says. */
export function labelList(labels: readonly string[] | undefined): string[] {
  if (labels === undefined) return [];
  const list = texts("labels", labels);
  if (list.length === 0) throw invalid("labels is empty: name at least one, or leave it out");
  return list;
}

function pageRequest({ limit, cursor }: PageOptions): PageRequest {
  return { limit: optionalCount("limit", limit), cursor: optionalText("cursor", cursor) };
}

export function scanVerticesRequest(given?: ScanVerticesOptions): ScanVerticesRequest {
  const options = optionsOf(given);
  return { ...pageRequest(options), prefix: optionalText("prefix", options.prefix) };
}

export function degreeRequest(key: string, options?: LabelsOption): DegreeRequest {
  return { key: text("key", key), labels: labelList(optionsOf(options).labels) };
}

export function listEdgesRequest(key: string, given?: ListEdgesOptions): ListEdgesRequest {
  const options = optionsOf(given);
  return {
    ...degreeRequest(key, options),
    ...pageRequest(options),
    direction: optionalChoice("direction", options.direction, DIRECTIONS) ?? "out",
  };
}

export function scanEdgesRequest(given?: ScanEdgesOptions): ScanEdgesRequest {
  const options = optionsOf(given);
  return {
    ...scanVerticesRequest(options),
    labels: labelList(options.labels),
    contributions: flag("contributions", options.contributions),
  };
}

export function illuminateRequest(
  seeds: string | readonly string[],
  given?: IlluminateOptions,
): IlluminateRequest {
  const options = optionsOf(given);
  return {
    seeds: seedList(seeds),
    step: optionalCount("step", options.step),
    k: optionalCount("k", options.k),
    tfidf: flag("tfidf", options.tfidf),
    tree: optionalChoice("tree", options.tree, TREES),
    labels: options.labels === "all" ? [] : labelList(options.labels),
    allLabels: options.labels === "all",
    direction: optionalChoice("direction", options.direction, DIRECTIONS) ?? "out",
    prefix: optionalText("prefix", options.prefix),
    where: optionalText("where", options.where) || undefined,
    minWeight: optionalNumber("minWeight", options.minWeight),
    lightest: flag("lightest", options.lightest),
  };
}
