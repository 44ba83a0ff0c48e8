import { flag, optionalText } from "../api/arguments.js";
import type { Store } from "../store/store.js";
import type { Pacer } from "../tasks/pacer.js";
import { AnswerSize } from "./answer-size.js";
import { Expression } from "./cel/index.js";
import { ANY_TYPE, checkPositive } from "./checks.js";
import {
  comparePlaces,
  fromToken,
  type Place,
  type SortKey,
  sortKeyReader,
  toToken,
} from "./ordering.js";
import { scanPacer } from "./scan-pacer.js";
import { itemOf, subjectOf, withExpiry } from "./record-views.js";
import type { Source } from "./sources.js";
import { type AnyRecord, isLive } from "./state/records.js";
import { SortedSet } from "./state/sorted-set.js";
import type { Doc, Page, ReadOptions, Selection } from "./types.js";

/** `subject` is given if the search had to read the attributes anyway. */
type Visit = (record: AnyRecord, subject: Doc | undefined) => void;

/** `undefined` for an empty expression, which matches everything. */
export function compileFilter(name: string, source: string | undefined): Expression | undefined {
  const given = optionalText(name, source);
  return given.trim() === "" ? undefined : Expression.compile(given, name);
}

/** One page of a selection. It sees the records as they were at its start, and yields as it goes. */
export class Search {
  readonly #store: Store;
  readonly #selection: Selection;
  readonly #filter: Expression | undefined;
  readonly #limit: number;
  readonly #reverse: boolean;
  readonly #pacer: Pacer;
  readonly #size: AnswerSize;

  /** Throws if the selection is not valid. */
  constructor(store: Store, selection: Selection, options: ReadOptions) {
    this.#store = store;
    this.#selection = selection;
    this.#limit = checkPositive("limit", selection.limit);
    this.#filter = compileFilter("the expression", selection.expression);
    this.#reverse = flag("reverse", selection.reverse);
    this.#pacer = scanPacer(options);
    this.#size = new AnswerSize(store.limits);
  }

  async page<Item extends Doc>(source: Source): Promise<Page<Item>> {
    const items: Doc[] = [];
    const seekNext = await this.forEach(source, (record, subject) => {
      this.#size.addRecord(record);
      items.push(subject ? withExpiry(subject, record.deadline) : itemOf(record));
    });
    return { items: items as Item[], seekNext };
  }

  async records(source: Source): Promise<Page<AnyRecord>> {
    const items: AnyRecord[] = [];
    const seekNext = await this.forEach(source, (record) =>
      this.#size.checkCount(items.push(record)),
    );
    return { items, seekNext };
  }

  /** Visits the page's records in order, and returns the seek of the next page. */
  forEach(source: Source, visit: Visit): Promise<string> {
    const { sort } = this.#selection;
    const seek = optionalText("seek", this.#selection.seek);
    const isStoredOrder = sort === "ref.gtype" || (sort === "ref.gid" && source.gtype !== ANY_TYPE);
    const keyOf = isStoredOrder ? undefined : sortKeyReader(sort);
    return keyOf
      ? this.#inSortOrder(source, seek, keyOf, visit)
      : this.#inStoredOrder(source, seek, visit);
  }

  async #inStoredOrder(source: Source, seek: string, visit: Visit): Promise<string> {
    const { gtype } = source;
    const [filter, pacer, nowMs] = [this.#filter, this.#pacer, this.#store.now()];
    const startAt = (): Place =>
      gtype === ANY_TYPE ? fromToken(seek, false) : { gtype, gid: seek };
    let count = 0;
    for (const record of source.scan(seek === "" ? undefined : startAt(), this.#reverse)) {
      if (pacer.isDue) await pacer.rest();
      if (!isLive(record, nowMs)) continue;
      if (count === this.#limit) return gtype === ANY_TYPE ? toToken(record) : record.gid;
      const subject = filter && subjectOf(record);
      if (filter && !filter.test(subject, nowMs)) continue;
      visit(record, subject);
      count++;
    }
    return "";
  }

  /** Reads every record, and keeps only the page and the one after it. */
  async #inSortOrder(
    source: Source,
    seek: string,
    keyOf: (item: Doc) => SortKey,
    visit: Visit,
  ): Promise<string> {
    const [filter, pacer, nowMs] = [this.#filter, this.#pacer, this.#store.now()];
    const compare = this.#reverse ? (a: Place, b: Place) => comparePlaces(b, a) : comparePlaces;
    const start = seek === "" ? undefined : fromToken(seek, true);
    const best = new SortedSet<Place & { record: AnyRecord }>(compare);
    for (const record of source.scan(undefined, false)) {
      if (pacer.isDue) await pacer.rest();
      if (!isLive(record, nowMs)) continue;
      const subject = subjectOf(record);
      const place = { gtype: record.gtype, gid: record.gid, key: keyOf(subject), record };
      const isFull = best.size > this.#limit;
      if ((start && compare(place, start) < 0) || (isFull && compare(place, best.last!) > 0))
        continue;
      if (filter && !filter.test(subject, nowMs)) continue;
      if (isFull) best.delete(best.last!);
      best.put(place);
      this.#size.checkCount(Math.min(best.size, this.#limit));
    }
    let count = 0;
    for (const place of best.scan()) {
      if (count++ === this.#limit) return toToken(place);
      if (pacer.isDue) await pacer.rest();
      visit(place.record, undefined);
    }
    return "";
  }
}
