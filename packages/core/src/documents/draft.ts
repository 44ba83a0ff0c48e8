// One write as it is worked out: merge, triggers, constraints, then the command.
//
// Other writes may be applied between its steps and before its command is. Whatever it reads is
// therefore noted as an assumption, and it reads its own writes first.
import { flag, invalid, mustBe, required } from "../api/arguments.js";
import { isPlainObject } from "../api/json-text.js";
import { LanternError } from "../lantern-error.js";
import { checkKey } from "../store/checks.js";
import type { Store } from "../store/store.js";
import { AnswerSize } from "./answer-size.js";
import { ANY_TYPE, checkRef, deadlineOf, toJsonText } from "./checks.js";
import { CompiledRules } from "./compiled-rules.js";
import { findRecord, notFound, tableOf } from "./find-record.js";
import { identityConnections } from "./identity-connections.js";
import { ksuid } from "./ksuid.js";
import { itemOf, withExpiry } from "./record-views.js";
import { ABSENT, ANY_VERSION, type Assumption, type WriteRecords } from "./state/commands.js";
import type { AnyRecord, RecordKind } from "./state/records.js";
import { compareRefs, quoteRef, refOf, vertexKeyOf } from "./state/refs.js";
import { NO_RULES } from "./state/rule-fields.js";
import type { Connection, ConnectionInput, Doc, DocInput, Ref, WriteOptions } from "./types.js";
import { ROOT_USER, USER_TYPE, userRef } from "./state/users.js";

/** A type is remembered after its last record has gone. */
const MAX_TYPES = 100_000;

export type WriteMode = "create" | "put" | "edit";

export function keyOf(kind: RecordKind, { gtype, gid }: Ref): string {
  return `${kind}\n${gtype}\n${gid}`;
}

export class Draft {
  readonly command: WriteRecords;
  readonly #store: Store;
  readonly #options: WriteOptions<never>;
  readonly #rules: CompiledRules;
  readonly #nowMs: number;
  readonly #size: AnswerSize;
  readonly #written = new Map<string, Doc>();
  readonly #assumed = new Map<string, Assumption>();

  constructor(store: Store, options: WriteOptions<never>) {
    const { rules = NO_RULES, rulesVersion = 0 } = store.graph.documents ?? {};
    this.#store = store;
    this.#options = options;
    this.#rules = CompiledRules.of(rules);
    this.#nowMs = store.now();
    this.#size = new AnswerSize(store.limits);
    this.command = {
      kind: "writeRecords",
      user: checkRef("user", userRef(options.user)),
      method: options.method ?? "",
      rulesVersion,
      ...{ assumptions: [], docs: [], connections: [], deletedDocs: [], deletedConnections: [] },
    };
  }

  /** `found` is the record as a search saw it, for a write that depends on its having matched. */
  write(kind: RecordKind, mode: WriteMode, input: DocInput, found?: AnyRecord): Doc {
    const { gtype, gid } = required("ref", input.ref);
    const ref = checkRef("ref", {
      gtype,
      gid: mode === "create" && !gid ? ksuid(this.#nowMs) : gid,
    });
    if (gtype === ANY_TYPE) throw invalid("* matches every gtype, so no record can have it");
    const before = this.#read(kind, ref, found);
    if (mode === "create" && before) throw invalid(`the ${kind} ${quoteRef(ref)} already exists`);
    if (mode === "edit" && !before) throw notFound(kind, ref);

    const kept = mode === "edit" ? before : undefined;
    const given = input.attributes ?? {};
    if (!isPlainObject(given)) throw mustBe("attributes", "an object", given);
    const ends =
      kind === "connection" ? this.#endsOf((kept ?? input) as ConnectionInput) : undefined;
    const subject = { ref, attributes: { ...kept?.attributes, ...given }, ...ends };
    this.#rules.runTriggers(kind, subject, this.#nowMs);
    const deadline = deadlineOf(input, this.#nowMs) ?? kept?.expiresAtMs ?? Infinity;
    const after = this.#stage(kind, subject, deadline);
    this.#rules.checkConstraints(kind, subject, this.#nowMs);
    this.#options.checkChange?.({ kind, before, after });
    if (kind === "document") this.#connectUser(before ? "edited" : "created", ref);
    return after;
  }

  delete(kind: RecordKind, record: AnyRecord): void {
    this.#assume(kind, record, record.version);
    this.#options.checkChange?.({ kind, before: itemOf(record), after: undefined });
    (kind === "document" ? this.command.deletedDocs : this.command.deletedConnections).push(
      refOf(record),
    );
  }

  /** For a record that the write depends on and does not change. */
  dependOn(kind: RecordKind, record: AnyRecord): void {
    this.#assume(kind, record, record.version);
  }

  /** Makes the user's document if there is none. No rule applies, or one could lock everybody out. */
  needUser(): void {
    const { user } = this.command;
    if (this.#exists(user)) return;
    this.#assume("document", user, ABSENT);
    const attributes = (this.#options.user ?? ROOT_USER).claims;
    this.#stage("document", { ref: user, attributes }, Infinity);
  }

  #read(kind: RecordKind, ref: Ref, found?: AnyRecord): Doc | undefined {
    const written = this.#written.get(keyOf(kind, ref));
    if (written !== undefined) return written;
    const record = found ?? findRecord(this.#store, kind, ref);
    this.#assume(kind, ref, record?.version ?? ABSENT);
    return record && itemOf(record);
  }

  /** A busy document's edits must not make stale every connection to it, so any version will do. */
  #exists(ref: Ref): boolean {
    if (this.#written.has(keyOf("document", ref))) return true;
    if (findRecord(this.#store, "document", ref) === undefined) return false;
    this.#assume("document", ref, ANY_VERSION);
    return true;
  }

  #assume(kind: RecordKind, { gtype, gid }: Ref, version: number): void {
    const assumption = { kind, gtype, gid, version };
    const key = keyOf(kind, assumption);
    const earlier = this.#assumed.get(key);
    if (earlier !== undefined && (version === ANY_VERSION || version === earlier.version)) return;
    this.#assumed.set(key, assumption);
    this.command.assumptions.push(assumption);
  }

  #endsOf(input: ConnectionInput): Pick<Connection, "directed" | "from" | "to"> {
    const [from, to] = [checkRef("from", input.from), checkRef("to", input.to)];
    for (const end of [from, to]) {
      if (compareRefs(end, this.command.user) === 0) this.needUser();
      else if (!this.#exists(end))
        throw invalid(`cannot connect ${quoteRef(end)}: there is no such document`);
    }
    return { directed: flag("directed", input.directed), from, to };
  }

  #connectUser(verb: "created" | "edited", doc: Ref): void {
    if (doc.gtype === USER_TYPE || this.#options.identityConnections === false) return;
    this.needUser();
    for (const connection of identityConnections(verb, this.command.user, doc)) {
      if (verb === "edited" && this.#read("connection", connection.ref)) continue;
      this.#rules.checkConstraints("connection", connection, this.#nowMs);
      this.#stage("connection", connection, Infinity, true);
    }
  }

  #stage(kind: RecordKind, subject: Doc, deadline: number, isAutomatic: boolean = false): Doc {
    const { limits } = this.#store;
    const { ref, attributes } = subject;
    this.#checkRoom(kind, ref);
    const { gtype, gid } = ref;
    const text = toJsonText("attributes", attributes, limits);
    if (!isAutomatic) this.#size.addBytes(text.length + gid.length);
    if (kind === "document") {
      checkKey("the document's key", vertexKeyOf(ref), limits);
      this.command.docs.push({ gtype, gid, text, deadline });
    } else {
      const { directed, from, to } = subject as Connection;
      const weight = typeof attributes.weight === "number" ? attributes.weight + 0 : 1;
      this.command.connections.push({ gtype, gid, text, deadline, directed, from, to, weight });
    }
    const item = withExpiry(subject, deadline);
    this.#written.set(keyOf(kind, ref), item);
    return item;
  }

  #checkRoom(kind: RecordKind, { gtype }: Ref): void {
    const types = tableOf(this.#store, kind)?.types;
    if (types === undefined || types.size < MAX_TYPES || types.has(gtype)) return;
    throw new LanternError(
      "RESOURCE_EXHAUSTED",
      `a store holds at most ${MAX_TYPES} ${kind} types`,
    );
  }
}
