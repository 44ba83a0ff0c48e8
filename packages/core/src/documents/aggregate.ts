import { mustBe } from "../api/arguments.js";
import { attributeReader } from "./ordering.js";
import { subjectOf } from "./record-views.js";
import type { Search } from "./search.js";
import type { Source } from "./sources.js";
import type { Aggregate } from "./types.js";

const add = (total: number, value: number): number => total + value;

const FOLDS: Record<Exclude<Aggregate, "count">, typeof add> = {
  sum: add,
  avg: add,
  max: Math.max,
  min: Math.min,
  prod: (total, value) => total * value,
};

/** Over one page. Values that are not numbers are skipped, and with none the answer is 0. */
export async function aggregate(
  search: Search,
  source: Source,
  kind: Aggregate,
  field: string,
): Promise<number> {
  let count = 0;
  if (kind === "count") {
    await search.forEach(source, () => count++);
    return count;
  }
  if (!Object.hasOwn(FOLDS, kind))
    throw mustBe("aggregate", "count, sum, avg, max, min or prod", kind);
  const read = attributeReader("field", field);
  let total = 0;
  await search.forEach(source, (record, subject) => {
    const value = read(subject ?? subjectOf(record));
    if (typeof value === "number") total = count++ === 0 ? value : FOLDS[kind](total, value);
  });
  return kind === "avg" && count > 0 ? total / count : total;
}
