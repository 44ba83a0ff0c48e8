import { RecordTable } from "./record-table.js";
import { compareRecords, type ConnectionRecord, type DocNode, isLive } from "./records.js";
import { compareText } from "./refs.js";
import { SortedSet } from "./sorted-set.js";

type Link = ConnectionRecord;

/** At one end, the undirected come first, since a listing from the other side wants only those. */
function compareAtEnd(a: Link, b: Link): number {
  return Number(a.directed) - Number(b.directed) || compareRecords(a, b);
}

/** The connections, which can also be found by either end or by both. Each is once in each set. */
export class ConnectionTable extends RecordTable<Link> {
  readonly byFrom = new SortedSet<Link>((a, b) => a.from.id - b.from.id || compareAtEnd(a, b));
  readonly byTo = new SortedSet<Link>((a, b) => a.to.id - b.to.id || compareAtEnd(a, b));
  readonly #byEnds = new SortedSet<Link>(
    (a, b) => a.from.id - b.from.id || a.to.id - b.to.id || compareAtEnd(a, b),
  );

  override replace(before: Link | undefined, after: Link | undefined): void {
    for (const set of [this.byFrom, this.byTo, this.#byEnds]) {
      if (before !== undefined) set.delete(before);
      if (after !== undefined) set.put(after);
    }
    super.replace(before, after);
  }

  /** Some connection at either end of a document, live or not. */
  anyAt({ id }: DocNode): Link | undefined {
    return this.byFrom.find(({ from }) => from.id - id) ?? this.byTo.find(({ to }) => to.id - id);
  }

  /** Those at either end of a document, each once, live or not. */
  *allAt(node: DocNode): Generator<Link> {
    yield* this.byFrom.scan(({ from }) => from.id - node.id);
    for (const link of this.byTo.scan(({ to }) => to.id - node.id)) {
      if (link.from !== node) yield link;
    }
  }

  /** The live connections that make one edge, in an order that all replicas share. */
  *making(tail: DocNode, head: DocNode, gtype: string, timeMs: number): Generator<Link> {
    yield* this.#between(tail, head, true, gtype, timeMs);
    yield* this.#between(tail, head, false, gtype, timeMs);
    if (tail !== head) yield* this.#between(head, tail, false, gtype, timeMs);
  }

  makes(tail: DocNode, head: DocNode, gtype: string, timeMs: number): boolean {
    return !this.making(tail, head, gtype, timeMs).next().done;
  }

  *#between(
    from: DocNode,
    to: DocNode,
    directed: boolean,
    gtype: string,
    timeMs: number,
  ): Generator<Link> {
    const range = (link: Link): number =>
      link.from.id - from.id ||
      link.to.id - to.id ||
      Number(link.directed) - Number(directed) ||
      compareText(link.gtype, gtype);
    if (this.#byEnds.find(range) === undefined) return;
    for (const link of this.#byEnds.scan(range)) if (isLive(link, timeMs)) yield link;
  }
}
