// Which column plays which role: as the user chose, or else by its name.
import { invalid } from "../api/arguments.js";
import { quote } from "../quote.js";
import { columnName, type Reading } from "./reading.js";
import type { Column, ReadOptions } from "./types.js";

/** Names in their plain form. The first of each role wins over the others, which rank alike. */
const USUAL_NAMES = {
  // In step with `head`, so that the two at one index are a pair.
  tail: ["tail", "source", "from", "src", "origin", "startid", "node1"],
  head: ["head", "target", "to", "dst", "destination", "endid", "node2", "dest"],
  weight: ["weight", "count", "rating", "value"],
  label: ["label", "type"],
  time: ["eventtime"],
  ttl: ["ttl", "ttlseconds"],
  ttlMs: ["ttlms"],
  expires: ["expires", "expiresat", "expiration", "expiry"],
  key: ["key", "id", "node", "vertex", "nodeid", "vertexid", "name"],
  value: ["value"],
  valueType: ["valuetype"],
  implied: ["implied"],
};

const SUFFIXED = 100;

export type Role = keyof typeof USUAL_NAMES;

/** The index of the column in each role. */
export type Columns = Partial<Record<Role, number>>;

export const END_ROLES: readonly Role[] = ["tail", "head"];
export const EDGE_ROLES: readonly Role[] = ["weight", "label", "time", "ttl", "ttlMs", "expires"];
export const VERTEX_ROLES: readonly Role[] = [
  "value",
  "valueType",
  "implied",
  "ttl",
  "ttlMs",
  "expires",
];

const OPTIONS: Partial<Record<Role, keyof ReadOptions>> = {
  tail: "tail",
  head: "head",
  weight: "weight",
  time: "time",
  label: "labelColumn",
  ttl: "ttlColumn",
  expires: "expiresColumn",
  key: "key",
  value: "value",
};

function chosenColumn(role: Role, options: ReadOptions): Column | undefined {
  const option = OPTIONS[role];
  return option && (options[option] as Column | undefined);
}

/** `Source ID` and `source_id` are both `sourceid`. */
export function plainName(name: string): string {
  return name
    .normalize("NFKC")
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]/gu, "");
}

/** Where a name stands among the usual ones for a role, or -1. `source_id` ranks after `source`. */
export function rankOf(name: string, role: Role): number {
  const plain = plainName(name);
  const rank = USUAL_NAMES[role].indexOf(plain);
  if (rank >= 0 || !END_ROLES.includes(role)) return rank;
  const stem = USUAL_NAMES[role].indexOf(plain.replace(/(node|vertex)?(id|key|name)?$/, ""));
  return stem >= 0 ? SUFFIXED + stem : -1;
}

/** Whether one of the names is the one chosen for a role or, with no name chosen, a usual one. */
export function namesRole(names: readonly string[], role: Role, options: ReadOptions): boolean {
  const choice = chosenColumn(role, options);
  if (typeof choice === "string" && !/^\d+$/.test(choice)) return indexOfName(names, choice) >= 0;
  return names.some((name) => rankOf(name, role) >= 0);
}

/** Finds what it can, and leaves out a chosen column that is not there. Throws if names compete. */
export function findColumns(
  names: readonly string[],
  roles: readonly Role[],
  reading: Reading,
): Columns {
  const columns: Columns = {};
  const open: Role[] = [];
  for (const role of roles) {
    const choice = chosenColumn(role, reading.options);
    const index = choice === undefined ? -1 : indexOfChoice(names, choice);
    if (choice === undefined) open.push(role);
    else if (index >= 0) columns[role] = index;
  }
  for (const role of open) {
    const taken = Object.values(columns);
    const ranks = names.map((name, index) => (taken.includes(index) ? -1 : rankOf(name, role)));
    const best = bestCandidates(ranks, role, names);
    if (best.length > 1) {
      const both = best.map((index) => quote(names[index])).join(" and ");
      const option = OPTIONS[role];
      const advice = option ? `choose with ${reading.option(option)}` : "rename one";
      throw invalid(`the columns ${both} could each be the ${role}: ${advice}`);
    }
    if (best.length === 1) columns[role] = best[0];
  }
  return columns;
}

function bestCandidates(ranks: number[], role: Role, names: readonly string[]): number[] {
  let candidates = [...ranks.keys()].filter((index) => ranks[index] >= 0);
  const prefer = (isBetter: (rank: number) => boolean): void => {
    const better = candidates.filter((index) => isBetter(ranks[index]));
    if (better.length > 0) candidates = better;
  };
  if (END_ROLES.includes(role)) {
    const partner = role === "tail" ? "head" : "tail";
    prefer((rank) => names.some((name) => rankOf(name, partner) === rank));
    prefer((rank) => rank < SUFFIXED);
  }
  const first = role === "key" ? Math.min(...candidates.map((index) => ranks[index])) : 0;
  prefer((rank) => rank === first);
  return candidates;
}

function indexOfChoice(names: readonly string[], choice: Column): number {
  if (choice === "none") return -1;
  const index = typeof choice === "string" ? indexOfName(names, choice) : -1;
  if (index >= 0 || !/^\d+$/.test(String(choice))) return index;
  return Number(choice) <= names.length ? Number(choice) - 1 : -1;
}

function indexOfName(names: readonly string[], name: string): number {
  if (names.includes(name)) return names.indexOf(name);
  const plain = plainName(name);
  return plain === "" ? -1 : names.findIndex((other) => plainName(other) === plain);
}

/** Refuses a column that was chosen and has not been put to use. */
export function checkChoices(names: readonly string[], reading: Reading): void {
  for (const [role, option] of Object.entries(OPTIONS)) {
    const choice = chosenColumn(role as Role, reading.options);
    if (choice === undefined || choice === "none" || role in reading.report.columns) continue;
    const problem =
      indexOfChoice(names, choice) < 0 ? "names no column" : "does not apply to these rows";
    throw invalid(`${reading.option(option, choice)} ${problem}; ${listColumns(names)}`);
  }
}

function listColumns(names: readonly string[]): string {
  const shown = names.slice(0, 20).map(columnName).join(", ");
  return names.length === 0
    ? "there are none"
    : `the columns are ${shown}${names.length > 20 ? ", …" : ""}`;
}

export function noKeyColumns(names: readonly string[], reading: Reading): Error {
  const [tail, head, key] = (["tail", "head", "key"] as const).map((name) => reading.option(name));
  return invalid(
    `cannot tell which columns hold the keys: use ${tail} and ${head} for edges, or ${key} for vertices; ${listColumns(names)}`,
  );
}

/** Whether the user asked for a list of vertices. */
export function choseVertices({ key, tail, head }: ReadOptions): boolean {
  return key !== undefined && key !== "none" && tail === undefined && head === undefined;
}
