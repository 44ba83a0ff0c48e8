// Secondary indexes. They follow from the records and the rules, so they are neither journalled
// nor saved: each process builds its own, in the background, and every write keeps them exact.
import { onAbort } from "../collections/on-abort.js";
import { LanternError } from "../lantern-error.js";
import { quote } from "../quote.js";
import type { Store } from "../store/store.js";
import { ANY_TYPE } from "./checks.js";
import { appliesTo, type Compiled, CompiledRules } from "./compiled-rules.js";
import { scanPacer } from "./scan-pacer.js";
import { subjectOf } from "./record-views.js";
import type { DocumentState } from "./state/document-state.js";
import type { RecordTable } from "./state/record-table.js";
import { type AnyRecord, compareRecords, type RecordKind } from "./state/records.js";
import { compareText } from "./state/refs.js";
import { SortedSet } from "./state/sorted-set.js";
import type { Doc, ReadOptions, RuleLists } from "./types.js";

export class Index {
  readonly rule: Compiled;
  readonly members = new SortedSet<AnyRecord>(compareRecords);
  /** Whether it has taken in every record that was there when it was made. */
  isBuilt: boolean = false;
  isDropped: boolean = false;
  readonly #building: Promise<void>;

  constructor(rule: Compiled, table: RecordTable<AnyRecord>) {
    this.rule = rule;
    this.#building = this.#build(table);
  }

  /** Resolves once it is built or dropped. Rejects with the signal's reason. */
  async untilSettled({ signal }: ReadOptions): Promise<void> {
    signal?.throwIfAborted();
    let stopWatching: (() => void) | undefined;
    const aborted = new Promise<void>((wake) => (stopWatching = signal && onAbort(signal, wake)));
    await Promise.race([this.#building, aborted]);
    stopWatching?.();
    signal?.throwIfAborted();
  }

  /** A record that takes the expression past its cost limit is left out, as after any error. */
  admits(subject: Doc): boolean {
    try {
      return this.rule.compiled.test(subject, 0);
    } catch {
      return false;
    }
  }

  async #build(table: RecordTable<AnyRecord>): Promise<void> {
    const { gtype } = this.rule;
    const range =
      gtype === ANY_TYPE ? undefined : (record: AnyRecord) => compareText(record.gtype, gtype);
    const records = table.byRef.view().scan(range);
    const pacer = scanPacer();
    // It may have been made while an entry was being applied.
    await pacer.rest();
    for (const record of records) {
      if (pacer.isDue) await pacer.rest();
      if (this.isDropped) return;
      // A record that has been replaced since was seen to by that write.
      if (this.admits(subjectOf(record)) && table.find(record) === record) this.members.put(record);
    }
    this.isBuilt = true;
  }
}

export class Indexes {
  readonly #store: Store;
  readonly #byKind: Record<RecordKind, Index[]> = { document: [], connection: [] };
  #state: DocumentState | undefined;
  #rules: RuleLists | undefined;

  constructor(store: Store) {
    this.#store = store;
  }

  /** Waits for it to be built. */
  async named(kind: RecordKind, name: string, options: ReadOptions): Promise<Index> {
    for (;;) {
      this.refresh(this.#store.graph.documents);
      const index = this.#byKind[kind].find(({ rule }) => rule.name === name);
      if (index === undefined)
        throw new LanternError("NOT_FOUND", `there is no ${kind} index ${quote(name)}`);
      if (index.isBuilt) return index;
      await index.untilSettled(options);
    }
  }

  /** Catches up with new rules, or with a whole new state after a restore. */
  refresh(state: DocumentState | undefined): void {
    if (state === this.#state && state?.rules === this.#rules) return;
    if (state !== this.#state) this.close();
    if (state === undefined) return;
    const rules = CompiledRules.of(state.rules).indexes;
    this.#state = state;
    this.#rules = state.rules;
    this.#follow("document", state.docs as RecordTable<AnyRecord>, rules);
    this.#follow("connection", state.connections as RecordTable<AnyRecord>, rules);
  }

  /** Drops them all, and stops any build. */
  close(): void {
    for (const indexes of Object.values(this.#byKind)) {
      for (const index of indexes.splice(0)) index.isDropped = true;
    }
    this.#state = this.#rules = undefined;
  }

  #follow(kind: RecordKind, table: RecordTable<AnyRecord>, rules: Compiled[]): void {
    const earlier = this.#byKind[kind];
    const indexes = rules
      .filter((rule) => appliesTo(rule, kind, rule.gtype))
      .map((rule) => earlier.find((index) => isSame(index.rule, rule)) ?? new Index(rule, table));
    for (const index of earlier) index.isDropped = !indexes.includes(index);
    this.#byKind[kind] = indexes;
    table.onChange = (before, after) => {
      let subject: Doc | undefined;
      for (const index of indexes) {
        if (!appliesTo(index.rule, kind, (before ?? after)!.gtype)) continue;
        if (after && index.admits((subject ??= subjectOf(after)))) index.members.put(after);
        else if (before) index.members.delete(before);
      }
    };
  }
}

function isSame(a: Compiled, b: Compiled): boolean {
  return a.name === b.name && a.gtype === b.gtype && a.expression === b.expression;
}
