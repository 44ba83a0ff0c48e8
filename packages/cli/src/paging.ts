import type { PageOptions } from "@lantern/core/internal/api";
import type { Context, Flags } from "./command.js";
import { textNamed, wholeNumber } from "./grammar/word-types.js";
import { asWord } from "./grammar/words.js";

const DEFAULT_LIMIT = 1000;
/** A listing is held in memory to be laid out. `export` streams, and has no limit. */
const MAX_LIMIT = 1_000_000;
/** Small enough that the server answers other callers between pages. */
export const PAGE_SIZE = 2000;

export const PAGE_FLAGS = {
  limit: { type: wholeNumber(1, MAX_LIMIT), short: "n", help: `Default: ${DEFAULT_LIMIT}` },
  cursor: { type: textNamed("cursor"), help: "Go on from where the last listing stopped" },
} as const satisfies Flags;

/** Fetches pages until `limit` items have come, and says how to go on if there are more. */
export async function collectPages<T>(
  { limit = DEFAULT_LIMIT, cursor }: PageOptions,
  context: Context,
  fetchPage: (page: PageOptions) => Promise<[items: T[], cursor: string | undefined]>,
): Promise<{ items: T[]; cursor: string | undefined }> {
  const items: T[] = [];
  do {
    const [page, next] = await fetchPage({
      limit: Math.min(PAGE_SIZE, limit - items.length),
      cursor,
    });
    items.push(...page);
    cursor = next;
  } while (cursor !== undefined && items.length < limit);

  if (cursor !== undefined) {
    context.note(`Showing ${limit}. For more, raise --limit or add --cursor=${asWord(cursor)}`);
  }
  return { items, cursor };
}
