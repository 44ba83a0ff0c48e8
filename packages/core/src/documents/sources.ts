// Where a search gets its records: always in order of gtype and gid, and from a frozen view.
import { ANY_TYPE } from "./checks.js";
import type { ConnectionTable } from "./state/connection-table.js";
import type { AnyRecord, ConnectionRecord, DocNode } from "./state/records.js";
import { compareRefs, compareText } from "./state/refs.js";
import type { Probe, SortedView } from "./state/sorted-set.js";
import type { Ref } from "./types.js";

export interface Source<R extends AnyRecord = AnyRecord> {
  /** The one type that it gives, or `*`. */
  readonly gtype: string;
  /** Dead records are among them. */
  scan(start: Ref | undefined, reverse: boolean): Iterable<R>;
}

function rangeOf(gtype: string, start: Ref | undefined, reverse: boolean): Probe<Ref> {
  return (record) => {
    const byType = gtype === ANY_TYPE ? 0 : compareText(record.gtype, gtype);
    if (byType !== 0 || start === undefined) return byType;
    const byStart = compareRefs(record, start);
    return reverse ? Math.max(0, byStart) : Math.min(0, byStart);
  };
}

export function typeSource(records: SortedView<AnyRecord>, gtype: string): Source {
  return { gtype, scan: (start, reverse) => records.scan(rangeOf(gtype, start, reverse), reverse) };
}

/** The connections of documents, as they were when this was made. */
export class Adjacency {
  readonly #views: Record<"from" | "to", SortedView<ConnectionRecord>>;

  constructor({ byFrom, byTo }: ConnectionTable) {
    this.#views = { from: byFrom.view(), to: byTo.view() };
  }

  /** Those whose `end` is the document, and the undirected ones whose other end is. */
  source(node: DocNode, end: "from" | "to", gtype: string): Source<ConnectionRecord> {
    const scan = (start: Ref | undefined, reverse: boolean): Iterable<ConnectionRecord> => {
      const range = rangeOf(gtype, start, reverse);
      const at = (side: "from" | "to", directed: boolean): Iterator<ConnectionRecord, void> =>
        this.#views[side].scan(
          (link) =>
            link[side].id - node.id || Number(link.directed) - Number(directed) || range(link),
          reverse,
        );
      return merge([at(end, true), at("from", false), at("to", false)], reverse);
    };
    return { gtype, scan };
  }
}

/** A record that two runs hold, as an undirected loop is, comes once. */
function* merge<R extends AnyRecord>(runs: Iterator<R, void>[], reverse: boolean): Generator<R> {
  const heads = runs.map((run) => run.next().value);
  for (;;) {
    let least: R | undefined;
    for (const head of heads) {
      if (head && (!least || compareRefs(head, least) < 0 !== reverse)) least = head;
    }
    if (least === undefined) return;
    yield least;
    for (let run = 0; run < runs.length; run++) {
      if (heads[run] === least) heads[run] = runs[run].next().value;
    }
  }
}
