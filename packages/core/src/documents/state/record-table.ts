import { detach } from "../../store/detach.js";
import type { Ref } from "../types.js";
import { type AnyRecord, compareRecords, isConnection, isLive } from "./records.js";
import { compareText, orderOf } from "./refs.js";
import { SortedSet } from "./sorted-set.js";

/** What V8 spends on a record and its places in the sets, roughly, besides its text. */
const RECORD_BYTES = 240;

/** All the documents, or all the connections, including those that are dead but not yet freed. */
export class RecordTable<R extends AnyRecord> {
  readonly byRef = new SortedSet<R>(compareRecords);
  /** Those that have a deadline, earliest first. */
  readonly byDeadline = new SortedSet<R>((a, b) => a.deadline - b.deadline || compareRecords(a, b));
  /** Every gtype that was ever written, to the one copy of its name that its records share. */
  readonly types = new Map<string, string>();
  usedBytes: number = 0;
  /** While this stays the same, so does what `find` gives. */
  changeCount: number = 0;
  /** Keeps the indexes in step. It must not throw. */
  onChange: ((before: R | undefined, after: R | undefined) => void) | undefined = undefined;

  get earliestDeadline(): number {
    return this.byDeadline.first?.deadline ?? Infinity;
  }

  /** Live or not. */
  find(ref: Ref): R | undefined {
    const gtype = this.types.get(ref.gtype);
    if (gtype === undefined) return undefined;
    const { gid } = ref;
    const gidOrder = orderOf(gid);
    return this.byRef.find(
      (record) =>
        compareText(record.gtype, gtype) ||
        record.gidOrder - gidOrder ||
        compareText(record.gid, gid),
    );
  }

  findLive(ref: Ref, timeMs: number): R | undefined {
    const record = this.find(ref);
    return record !== undefined && isLive(record, timeMs) ? record : undefined;
  }

  internType(gtype: string): string {
    const known = this.types.get(gtype);
    if (known !== undefined) return known;
    const copy = detach(gtype);
    this.types.set(copy, copy);
    return copy;
  }

  /** `before` is the record that is there now, and `after` has the same ref. */
  replace(before: R | undefined, after: R | undefined): void {
    if (before !== undefined) {
      if (after === undefined) this.byRef.delete(before);
      if (before.deadline !== Infinity) this.byDeadline.delete(before);
      this.usedBytes -= bytesOf(before);
    }
    if (after !== undefined) {
      this.byRef.put(after);
      if (after.deadline !== Infinity) this.byDeadline.put(after);
      this.usedBytes += bytesOf(after);
    }
    this.changeCount++;
    this.onChange?.(before, after);
  }
}

/** A document's text is counted with its vertex. */
function bytesOf(record: AnyRecord): number {
  return RECORD_BYTES + record.gid.length + (isConnection(record) ? record.text.length : 0);
}
