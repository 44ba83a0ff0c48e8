import { invalid, mustBe, optionalChoice, optionalText, optionsOf, texts } from "./arguments.js";
import { labelList } from "./read-requests.js";
import type { ChangeKind, WatchOptions } from "./watch-types.js";

export const CHANGE_KINDS: readonly ChangeKind[] = ["put", "add", "renew", "delete", "expire"];
export const SUBJECTS = ["vertices", "edges"] as const;

/** An empty list matches everything, and an empty `after` means now. */
export interface WatchRequest {
  prefix: string;
  labels: string[];
  kinds: ChangeKind[];
  only: WatchOptions["only"];
  after: string;
}

/** A place in one run of sequence numbers. */
export interface FeedPosition {
  feed: string;
  sequence: number;
  /** The same point in a cluster's log, by which another node can find it. It starts with "_". */
  place?: string;
}

export function watchRequest(given?: WatchOptions): WatchRequest {
  const options = optionsOf(given);
  const after = optionalText("after", options.after);
  if (options.after !== undefined) parseCursor(after);
  const request = {
    prefix: optionalText("prefix", options.prefix),
    labels: labelList(options.labels),
    kinds: kindList(options.kinds),
    only: optionalChoice("only", options.only, SUBJECTS),
    after,
  };
  checkCanMatch(request);
  return request;
}

/** A watch that can never match would wait for ever, and look healthy. */
export function checkCanMatch({ only, labels }: WatchRequest): void {
  if (only === "vertices" && labels.length > 0) {
    throw invalid("only edges have labels: leave out labels to watch vertices");
  }
}

export function cursorOf({ feed, sequence, place = "" }: FeedPosition): string {
  return `${feed}${place}:${sequence}`;
}

export function parseCursor(cursor: string): FeedPosition {
  const parts = /^([\w-]{1,64}):(\d{1,15})$/.exec(cursor);
  if (parts === null) throw mustBe("after", "the cursor of a change or of a watch", cursor);
  const [feed] = parts[1].split("_");
  return { feed, sequence: Number(parts[2]), place: parts[1].slice(feed.length) };
}

function kindList(kinds: readonly ChangeKind[] | undefined): ChangeKind[] {
  if (kinds === undefined) return [];
  const list = texts("kinds", kinds);
  if (list.length === 0) throw invalid("kinds is empty: name at least one, or leave it out");
  return list.map((kind) => optionalChoice("each of kinds", kind, CHANGE_KINDS)!);
}
