// Runs one phase's authorizers for one caller.
//
// Most rules read who is calling, and perhaps a field or two that a caller seldom varies. An
// expression that finds the same values takes the same course, so a caller's earlier verdict stands
// for any message that agrees with it on the fields that were read, for as long as the token's
// identity, the user's document and the rules stay the same.
import type { DescMessage } from "@bufbuild/protobuf";
import type { Expression } from "@lantern/core/internal/cel";
import type { Attributes, Doc, User } from "@lantern/core/internal/documents";
import { detach, type Store, userRef } from "@lantern/core/internal/engine";
import type { Call } from "../../pipeline/call.js";
import type { Fields } from "./message-view.js";
import { examine, type Ground } from "./subject.js";

const MAX_KEPT_TEXT_LENGTH = 256;
/** A precedent is replaced only now and then, as a field that changed is likely to again. */
const MAX_MISSES = 16;

interface Precedent {
  verdict: boolean;
  grounds: Ground[];
  missCount: number;
}

interface Caller {
  /** The stored attributes that `doc` was made from, if there were any. */
  text: string | undefined;
  doc: Doc;
  /** The stored document is not looked up again until these change, or it has a deadline. */
  table: object | undefined;
  changeCount: number;
  precedents: WeakMap<Expression[], Precedent>;
}

export class Judge {
  readonly #store: Store;
  readonly #callers = new WeakMap<User, Caller>();

  constructor(store: Store) {
    this.#store = store;
  }

  /** Whether any of them gives true. `message` may be bytes. With no `schema`, it shows nothing. */
  allows(
    authorizers: Expression[],
    { identity, headers }: Call,
    schema: DescMessage | undefined,
    message: object,
  ): boolean {
    const { doc, precedents } = this.#callerOf(identity.user!);
    const precedent = precedents.get(authorizers);
    if (precedent !== undefined && covers(precedent, message)) return precedent.verdict;

    const nowMs = this.#store.now();
    const judged = { user: doc, claims: identity.user!.claims, headers, schema, message };
    const { verdict, grounds } = examine(judged, (subject) =>
      authorizers.some((authorizer) => authorizer.test(subject, nowMs)),
    );
    if (precedent !== undefined && ++precedent.missCount < MAX_MISSES) return verdict;
    if (grounds?.every(isSmall) && authorizers.every(isStable)) {
      precedents.set(authorizers, { verdict, grounds: grounds.map(ownCopy), missCount: 0 });
    }
    return verdict;
  }

  /** A user whose document has been deleted is judged as they would be on first contact. */
  #callerOf(user: User): Caller {
    const table = this.#store.graph.documents?.docs;
    let caller = this.#callers.get(user);
    if (
      table !== undefined &&
      caller?.table === table &&
      caller.changeCount === table.changeCount
    ) {
      return caller;
    }
    const ref = userRef(user);
    const record = table?.findLive(ref, this.#store.now());
    const text = record?.text;
    if (caller === undefined || caller.text !== text) {
      const attributes = text === undefined ? user.claims : (JSON.parse(text) as Attributes);
      caller = { text, doc: { ref, attributes }, table, changeCount: 0, precedents: new WeakMap() };
      this.#callers.set(user, caller);
    }
    caller.table = record === undefined || record.deadline === Infinity ? table : undefined;
    caller.changeCount = table?.changeCount ?? 0;
    return caller;
  }
}

function covers({ grounds }: Precedent, message: object): boolean {
  // Bytes have no properties, which would look like fields that are not set.
  if (message instanceof Uint8Array) return grounds.length === 0;
  for (const { property, value } of grounds) {
    if (!Object.is((message as Fields)[property], value)) return false;
  }
  return true;
}

function isStable({ unstableFunction }: Expression): boolean {
  return unstableFunction === undefined;
}

function isSmall({ value }: Ground): boolean {
  return typeof value !== "string" || value.length <= MAX_KEPT_TEXT_LENGTH;
}

function ownCopy({ property, value }: Ground): Ground {
  return { property, value: typeof value === "string" ? detach(value) : value };
}
