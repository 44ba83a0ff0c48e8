// Every call takes the same steps, whichever transport it came by: `admit` before its body is
// read, `run` once it is decoded, and `succeed` or `fail` at its end. None makes a promise unless
// the authenticator or the handler does.
import { LanternError } from "@lantern/core/internal/api";
import type { Change } from "@lantern/core/internal/documents";
import { toGrpcStatus } from "@lantern/core/internal/wire";
import type { Authenticator } from "../auth/authenticator.js";
import { authorize } from "../auth/authorize.js";
import type { Identity } from "../auth/identity.js";
import type { Cluster } from "../journal/journal.js";
import type { Logger } from "../ops/logger.js";
import type { Call } from "./call.js";
import type { Endpoint } from "./endpoint.js";
import { LongCalls, throwIfExpired } from "./long-calls.js";
import type { MessageGuard, UserGuard } from "./message-guard.js";
import { OK } from "./meter.js";
import type { Answer, Method, UnaryMethod } from "./method.js";

export class Pipeline {
  readonly #authenticator: Authenticator;
  readonly #log: Logger;
  readonly #cluster: Cluster | undefined;
  readonly #guards: MessageGuard[] = [];
  readonly #longCalls = new LongCalls((call) => this.#readmit(call));
  #userGuard: UserGuard | undefined;

  constructor(authenticator: Authenticator, log: Logger, cluster: Cluster | undefined) {
    this.#cluster = cluster;
    this.#authenticator = authenticator;
    this.#log = log;
  }

  /** From now on, `guard` sees the messages of every call that is not open to all. */
  addGuard(guard: MessageGuard): void {
    this.#guards.push(guard);
  }

  /** Until this is called, a user who is not root may do nothing. */
  ruleUsersBy(guard: UserGuard): void {
    this.#userGuard = guard;
    this.addGuard(guard);
  }

  /** Finds who is calling, and throws or rejects unless they may and this node is fit to answer. */
  admit(call: Call): void | Promise<void> {
    if (call.endpoint.access === "open") return;
    const identity = this.#authenticator.identify(call.headers, call.peer);
    if (!(identity instanceof Promise)) return this.#admitAs(call, identity);
    return identity.then((found) => this.#admitAs(call, found));
  }

  /** Reads the tokens again, and ends the streams that they no longer allow. */
  reloadTokens(): void {
    this.#authenticator.reload?.();
    this.#longCalls.recheckOwnTokens();
  }

  /** Also for the calls inside a batch, each of which has an endpoint of its own. */
  authorize(call: Call, endpoint: Endpoint): void {
    if (call.identity.role === "user" && this.#userGuard) this.#userGuard.admit(endpoint);
    else authorize(call.identity, endpoint);
  }

  run(method: UnaryMethod, request: object, call: Call): ReturnType<UnaryMethod["handle"]> {
    call.throwIfInterrupted();
    if (this.#guards.length === 0) return method.handle(request, call);
    this.checkRequest(method, request, call);
    const answer = method.handle(request, call);
    if (!(answer instanceof Promise)) return this.checkAnswer(method, answer, call);
    return answer.then((settled: Answer<object>) => this.checkAnswer(method, settled, call));
  }

  /** `run` does this and the next. Streams and batches do them for each of their messages. */
  checkRequest(method: Method, request: object, call: Call): void {
    if (method.access === "open") return;
    if (method.isLongLived) throwIfExpired(call);
    for (const guard of this.#guards) guard.checkRequest(method, request, call);
  }

  checkAnswer(method: Method, answer: Answer<object>, call: Call): Answer<object> {
    if (method.isLongLived) throwIfExpired(call);
    if (method.access !== "read") return answer;
    for (const guard of this.#guards) guard.checkAnswer(method, answer, call);
    return answer;
  }

  /** For a write to ask, before it commits, about the answer that it is going to give. */
  checkPlannedAnswer(method: Method, answer: object, call: Call): void {
    for (const guard of this.#guards) guard.checkAnswer(method, answer, call);
  }

  checkChange(method: Method, change: Change, call: Call): void {
    for (const guard of this.#guards) guard.checkChange?.(method, change, call);
  }

  succeed(call: Call): void {
    this.#settle(call, OK);
  }

  /** Returns what to tell the caller. */
  fail(call: Call, error: unknown): LanternError {
    const failure = this.explain(call.endpoint, error);
    if (!call.settled) {
      const { service, name: method } = call.endpoint;
      const about = { service, method, peer: call.peer.address, caller: call.identity.name };
      this.#log.debug({ ...about, code: failure.code }, failure.message);
    }
    this.#settle(call, toGrpcStatus(failure.code));
    return failure;
  }

  /** Any error but ours is a bug, whose details are for the log and not for the caller. */
  explain({ service, name: method }: Endpoint, error: unknown): LanternError {
    if (error instanceof LanternError) return error;
    this.#log.error({ service, method, err: error }, "a call failed unexpectedly");
    return new LanternError("INTERNAL", "internal error: the server's log has the details");
  }

  #admitAs(call: Call, identity: Identity): void | Promise<void> {
    call.identity = identity;
    this.authorize(call, call.endpoint);
    if (call.endpoint.isLongLived) this.#longCalls.add(call);
    if (this.#cluster && !isAboutTheNode(call.endpoint)) return this.#cluster.admit(call);
  }

  async #readmit(call: Call): Promise<void> {
    try {
      throwIfExpired(call);
      const identity = this.#authenticator.identify(call.headers, call.peer);
      // Not awaited unless it has to be, so that no message slips in after a reload.
      call.identity = identity instanceof Promise ? await identity : identity;
      this.authorize(call, call.endpoint);
    } catch (error) {
      call.interrupt(this.explain(call.endpoint, error));
    }
  }

  #settle(call: Call, status: number): void {
    if (call.settled) return;
    call.settled = true;
    const { meter } = call.endpoint;
    meter.calls[status]++;
    meter.observe(performance.now() - call.startedAtMs);
  }
}

/** These are wanted most when the node is stale. */
function isAboutTheNode({ service, name }: Endpoint): boolean {
  return (
    service === "lantern.v1.AdminService" || service === "api.RaftService" || name === "metrics"
  );
}
