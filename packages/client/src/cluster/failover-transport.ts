// Carries each request to one of several nodes.
//
// Invariant: a request goes on to a second node only if the first provably did not act on it, or if
// it changes nothing. Otherwise it fails here, the node is left, and the caller's own retry, which
// has the idempotency key, finds another.
import { GraphServiceCodecs } from "@lantern/core/internal/wire";
import {
  type StreamResponse,
  type Transport,
  TransportError,
  type TransportRequest,
  type UnaryResponse,
} from "../transport/transport.js";
import { type Exchange, Member } from "./member.js";

/** A node gets this many calls before the next gets any, so a quiet client has one connection. */
const CALLS_PER_TURN = 2;

export class FailoverTransport implements Pick<Transport, "unary" | "stream"> {
  /** In this client's order of preference. It is random, which spreads clients over the nodes. */
  readonly #members: Member[] = [];
  readonly #bySeries = new WeakMap<object, Member>();

  constructor(nodes: readonly Transport[], failoverMs: number) {
    for (const node of nodes) {
      const member: Member = new Member(node, failoverMs, () => this.#isAnotherServing(member));
      this.#members.splice(Math.floor(Math.random() * (this.#members.length + 1)), 0, member);
    }
  }

  unary(request: TransportRequest): Promise<UnaryResponse> {
    return this.#route(request, unary, (error) => {
      // One that was declined may have been held for seconds, so the next node counts as a retry.
      const isUntouched = error.progress === "unreachable" || error.progress === "unprocessed";
      return error.code === "UNAVAILABLE" && (isUntouched || request.isRepeatable === true);
    });
  }

  /** No stream changes anything. A watch also looks for a node whose history has its cursor. */
  stream(request: TransportRequest): Promise<StreamResponse> {
    const isWatch = request.method === GraphServiceCodecs.watch;
    return this.#route(request, begunStream, ({ code }) => {
      return code === "UNAVAILABLE" || (isWatch && code === "OUT_OF_RANGE");
    });
  }

  async #route<Answer>(
    request: TransportRequest,
    exchange: Exchange<Answer>,
    goesOn: (error: TransportError) => boolean,
  ): Promise<Answer> {
    const { series } = request;
    const bound = series && this.#bySeries.get(series);
    if (bound) return bound.attempt(request, exchange);
    for (const member of this.#members) member.reconsider();
    const failures: TransportError[] = [];
    for (let untried = this.#members; untried.length > 0;) {
      const member = untried.reduce((best, other) => (isBetter(other, best) ? other : best));
      try {
        const answer = await member.attempt(request, exchange);
        if (series) this.#bySeries.set(series, member);
        return answer;
      } catch (error) {
        if (!(error instanceof TransportError && goesOn(error))) throw error;
        failures.push(error);
        untried = untried.filter((other) => other !== member);
      }
    }
    throw failureOfAll(failures);
  }

  #isAnotherServing(silent: Member): Promise<boolean> {
    const others = this.#members.filter((member) => member !== silent);
    return new Promise((resolve) => {
      const checks = others.map(async (other) => {
        if ((await other.check()) === "serving") resolve(true);
      });
      void Promise.all(checks).then(() => resolve(false));
    });
  }
}

/** A node that was left is the last resort, and of those the one that failed longest ago. */
function isBetter(one: Member, other: Member): boolean {
  if (one.isLeft !== other.isLeft) return other.isLeft;
  if (one.isLeft) return one.failedAtMs < other.failedAtMs;
  return Math.floor(one.openCalls / CALLS_PER_TURN) < Math.floor(other.openCalls / CALLS_PER_TURN);
}

const unary: Exchange<UnaryResponse> = (transport, request) => transport.unary(request);

/** Waits for the first message, which every stream sends at once. A refusal comes in its place. */
const begunStream: Exchange<StreamResponse> = async (transport, request) => {
  const { headers, messages } = await transport.stream(request);
  const rest = messages[Symbol.asyncIterator]();
  const first = await rest.next();
  async function* all(): AsyncGenerator<Uint8Array> {
    try {
      for (let next = first; !next.done; next = await rest.next()) yield next.value;
    } finally {
      await rest.return?.();
    }
  }
  return { headers, messages: all() };
};

function failureOfAll(failures: TransportError[]): TransportError {
  const reasons = [...new Set(failures.map(({ message }) => message))].sort().join("; ");
  const options = { cause: new AggregateError(failures) };
  if (failures.some(({ code }) => code === "OUT_OF_RANGE")) {
    const problem = `no node can resume the watch without a gap: ${reasons}`;
    return new TransportError("OUT_OF_RANGE", problem, "sent", options);
  }
  const furthest = (["sent", "declined", "unprocessed", "unreachable"] as const).find((progress) =>
    failures.some((failure) => failure.progress === progress),
  )!;
  return new TransportError("UNAVAILABLE", `no node took the call: ${reasons}`, furthest, options);
}
