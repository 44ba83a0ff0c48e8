// Runs one phase's authorizers for one caller.
//
// Most rules ask only who is calling. `target` and `headers` are therefore getters: a verdict that
// read neither holds for as long as the token's identity, the user's document and the rules do.
import type { Expression } from "@lantern/core/internal/cel";
import type { Attributes, Doc, User } from "@lantern/core/internal/documents";
import { type Store, userRef } from "@lantern/core/internal/engine";
import type { IncomingHttpHeaders } from "node:http2";
import type { Call } from "../../pipeline/call.js";

interface Caller {
  /** The stored attributes that `doc` was made from, if there were any. */
  text: string | undefined;
  doc: Doc;
  verdicts: WeakMap<Expression[], boolean>;
}

export class Judge {
  readonly #store: Store;
  readonly #callers = new WeakMap<User, Caller>();

  constructor(store: Store) {
    this.#store = store;
  }

  /** Whether any of them gives true. `makeTarget` runs once at most. */
  allows(authorizers: Expression[], call: Call, makeTarget: () => object): boolean {
    const user = call.identity.user!;
    const nowMs = this.#store.now();
    const { doc, verdicts } = this.#callerOf(user, nowMs);
    const known = verdicts.get(authorizers);
    if (known !== undefined) return known;

    const read: { target?: object; headers?: object; didRead?: true } = {};
    const subject = {
      user: doc,
      claims: user.claims,
      get target(): object {
        read.didRead = true;
        return (read.target ??= makeTarget());
      },
      get headers(): object {
        read.didRead = true;
        return (read.headers ??= firstValues(call.headers));
      },
    };
    const verdict = authorizers.some((authorizer) => authorizer.test(subject, nowMs));
    if (!read.didRead && authorizers.every(isStable)) verdicts.set(authorizers, verdict);
    return verdict;
  }

  /** A user whose document has been deleted is judged as they would be on first contact. */
  #callerOf(user: User, nowMs: number): Caller {
    const ref = userRef(user);
    const text = this.#store.graph.documents?.docs.findLive(ref, nowMs)?.text;
    let caller = this.#callers.get(user);
    if (caller === undefined || caller.text !== text) {
      const attributes = text === undefined ? user.claims : (JSON.parse(text) as Attributes);
      caller = { text, doc: { ref, attributes }, verdicts: new WeakMap() };
      this.#callers.set(user, caller);
    }
    return caller;
  }
}

function isStable({ unstableFunction }: Expression): boolean {
  return unstableFunction === undefined;
}

function firstValues(headers: IncomingHttpHeaders): Record<string, string | undefined> {
  const entries = Object.entries(headers);
  return Object.fromEntries(entries.map(([name, value]) => [name, [value].flat()[0]]));
}
