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
  claims: Attributes;
  verdicts: WeakMap<Expression[], boolean>;
}

/** What is being judged. `target` and `headers` are there once an expression has read them. */
interface Case {
  caller: Caller;
  call: Call;
  makeTarget: () => object;
  readCall: boolean;
  target: object | undefined;
  headers: object | undefined;
}

/** Judging never waits, so there is one case at a time, and its getters are made only once. */
let current: Case | undefined;

const SUBJECT = {
  get user(): Doc {
    return current!.caller.doc;
  },
  get claims(): Attributes {
    return current!.caller.claims;
  },
  get target(): object {
    current!.readCall = true;
    return (current!.target ??= current!.makeTarget());
  },
  get headers(): object {
    current!.readCall = true;
    return (current!.headers ??= firstValues(current!.call.headers));
  },
};

export class Judge {
  readonly #store: Store;
  readonly #callers = new WeakMap<User, Caller>();

  constructor(store: Store) {
    this.#store = store;
  }

  /** Whether any of them gives true. `makeTarget` runs once at most. */
  allows(authorizers: Expression[], call: Call, makeTarget: () => object): boolean {
    const nowMs = this.#store.now();
    const caller = this.#callerOf(call.identity.user!, nowMs);
    const known = caller.verdicts.get(authorizers);
    if (known !== undefined) return known;

    current = { caller, call, makeTarget, readCall: false, target: undefined, headers: undefined };
    try {
      const verdict = authorizers.some((authorizer) => authorizer.test(SUBJECT, nowMs));
      if (!current.readCall && authorizers.every(isStable))
        caller.verdicts.set(authorizers, verdict);
      return verdict;
    } finally {
      current = undefined;
    }
  }

  /** A user whose document has been deleted is judged as they would be on first contact. */
  #callerOf(user: User, nowMs: number): Caller {
    const { claims } = user;
    const ref = userRef(user);
    const text = this.#store.graph.documents?.docs.findLive(ref, nowMs)?.text;
    let caller = this.#callers.get(user);
    if (caller === undefined || caller.text !== text) {
      const attributes = text === undefined ? claims : (JSON.parse(text) as Attributes);
      caller = { text, doc: { ref, attributes }, claims, verdicts: new WeakMap() };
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
