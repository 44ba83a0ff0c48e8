// A cursor is a position in key order, and no state is kept for it. So it stays valid across
// writes, restarts and replicas, and a scan returns once each thing that exists throughout.
import { invalid, mustBe } from "../api/arguments.js";

const DEFAULT_PAGE_SIZE = 1000;

export function pageSize(limit: number | undefined, most: number): number {
  if (limit === 0) throw mustBe("limit", "1 or more", limit);
  return Math.min(limit ?? DEFAULT_PAGE_SIZE, most);
}

/** Safe in a URL and in a shell. `kind` tells the cursors of different calls apart. */
export function encodeCursor(kind: string, fields: readonly string[]): string {
  const ascii = JSON.stringify([kind, ...fields]).replace(
    /[^ -~]/g,
    (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
  return btoa(ascii).replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
}

/** `undefined` for the empty cursor, which asks for the first page. */
export function decodeCursor(
  kind: string,
  fieldCount: number,
  cursor: string,
): string[] | undefined {
  if (cursor === "") return undefined;
  let parsed: unknown;
  try {
    parsed = JSON.parse(atob(cursor.replaceAll("-", "+").replaceAll("_", "/")));
  } catch {
    parsed = undefined;
  }
  const isOurs = Array.isArray(parsed) && parsed.length === fieldCount + 1 && parsed[0] === kind;
  if (isOurs && (parsed as unknown[]).every((field) => typeof field === "string"))
    return (parsed as string[]).slice(1);
  throw invalid("the cursor did not come from an earlier page of this call");
}
