// A routine has two endings. Its outcome (`result`) is decided by the first of return, throw,
// cancel and timeout. Its life, and its place under the concurrency limit, end only when the
// function returns: JavaScript cannot stop a function, and the limit is on what really runs.
import type { Link } from "../collections/linked-list.js";
import { onAbort } from "../collections/on-abort.js";
import type { SubscribeOptions, Subscription } from "../collections/subscription.js";
import { LanternError } from "../lantern-error.js";
import { quote } from "../quote.js";
import { call } from "./call.js";
import { Cancellation } from "./cancellation.js";
import type { RoutineGroup } from "./routine-group.js";
import type * as api from "./routine.js";
import { startTimer } from "./timers.js";

export type EndState = Exclude<api.RoutineState, "queued" | "running">;

/** The group's side of a routine. */
export interface Owner {
  readonly group: RoutineGroup;
  failed(routine: ManagedRoutine, error: unknown): void;
  ended(routine: ManagedRoutine, state: EndState): void;
}

const NO_TAGS: readonly string[] = Object.freeze([]);

export class ManagedRoutine implements api.Routine, api.RoutineContext {
  readonly id: api.RoutineId;
  readonly tags: readonly string[];
  state: api.RoutineState = "queued";
  /** Its place in the group's queue, while it has one. */
  place: Link<ManagedRoutine> | undefined;
  readonly #owner: Owner;
  readonly #timeoutMs: number;
  readonly #cancellation = new Cancellation();
  #action: api.RoutineFunction | undefined;
  #outcome: EndState | undefined;
  #valueOrError: unknown;
  #result: Promise<unknown> | undefined;
  #announce: (() => void) | undefined;
  #startedAtMs = 0;
  #endedAtMs = 0;
  #stopTimer: (() => void) | undefined;
  #stopWatching: (() => void) | undefined;
  #subscriptions: Subscription<unknown>[] | undefined;
  #pruneAt = 0;

  constructor(
    owner: Owner,
    id: api.RoutineId,
    action: api.RoutineFunction,
    { tags, timeoutMs = Infinity }: api.RoutineOptions<unknown>,
  ) {
    this.id = id;
    this.tags = tags ? Object.freeze([...tags]) : NO_TAGS;
    this.#owner = owner;
    this.#action = action;
    this.#timeoutMs = timeoutMs;
  }

  get signal(): AbortSignal {
    return this.#cancellation.signal;
  }

  get group(): RoutineGroup {
    return this.#owner.group;
  }

  get cache(): api.RoutineCache {
    return this.group.cache;
  }

  get startedAt(): Date | undefined {
    return this.#hasStarted() ? new Date(this.#startedAtMs) : undefined;
  }

  get durationMs(): number {
    if (!this.#hasStarted()) return 0;
    const untilMs = this.state === "running" ? Date.now() : this.#endedAtMs;
    return Math.max(0, untilMs - this.#startedAtMs);
  }

  /** Made on demand, so that a routine whose result no one reads costs no promise. */
  get result(): Promise<unknown> {
    if (!this.#result) {
      this.#result = new Promise((resolve, reject: (reason: unknown) => void) => {
        this.#announce = () => {
          if (this.#outcome === "succeeded") return resolve(this.#valueOrError);
          this.#result?.catch(() => {});
          // eslint-disable-next-line @typescript-eslint/prefer-promise-reject-errors -- whatever was thrown
          reject(this.#valueOrError);
        };
      });
      if (this.#outcome) this.#announce?.();
    }
    return this.#result;
  }

  get cancel(): api.RoutineContext["cancel"] {
    return (reason = new LanternError("CANCELLED", `routine ${quote(this.id)} was cancelled`)) =>
      this.interrupt("cancelled", reason);
  }

  get publish(): api.RoutineContext["publish"] {
    return (channel, message) => {
      // A broker's failure is the caller's to await; ignoring it must not end the process.
      const sent = (async () => void (await this.group.pubSub.publish(channel, message)))();
      sent.catch(() => {});
      return sent;
    };
  }

  get subscribe(): api.RoutineContext["subscribe"] {
    return <T>(channel: string, options?: SubscribeOptions<T>) => {
      const subscription = this.group.pubSub.subscribe(
        channel,
        options as SubscribeOptions<unknown>,
      );
      if (this.#outcome) subscription.close();
      else this.#own(subscription);
      return subscription as Subscription<T>;
    };
  }

  cancelOn(signal: AbortSignal): void {
    if (signal.aborted) this.interrupt("cancelled", signal.reason);
    else this.#stopWatching = onAbort(signal, () => this.interrupt("cancelled", signal.reason));
  }

  start(): void {
    const action = this.#action as api.RoutineFunction;
    this.#action = undefined;
    this.state = "running";
    this.#startedAtMs = Date.now();
    if (this.#timeoutMs !== Infinity) {
      this.#stopTimer = startTimer(this.#timeoutMs, () => {
        const message = `routine ${quote(this.id)} timed out after ${this.#timeoutMs} ms`;
        this.interrupt("failed", new LanternError("DEADLINE_EXCEEDED", message));
      });
    }
    call(
      action,
      this,
      (value) => this.#returned(value),
      (error) => this.#threw(error),
    );
  }

  interrupt(outcome: "cancelled" | "failed", reason: unknown): void {
    if (this.#outcome) return;
    this.#decide(outcome, reason);
    const queued = this.state === "queued";
    if (queued) this.#end(outcome);
    this.#cancellation.abort(reason);
    if (outcome === "failed") this.#owner.failed(this, reason);
  }

  #returned(value: unknown): void {
    this.#end(this.#outcome ?? this.#decide("succeeded", value));
  }

  #threw(error: unknown): void {
    if (this.#outcome && this.#cancellation.explains(error)) return this.#end(this.#outcome);
    // A fault while cleaning up after a cancel is still a fault.
    if (!this.#outcome) this.#decide("failed", error);
    this.#owner.failed(this, error);
    this.#end("failed");
  }

  #decide(outcome: EndState, valueOrError: unknown): EndState {
    this.#outcome = outcome;
    this.#valueOrError = valueOrError;
    this.#stopTimer?.();
    this.#stopWatching?.();
    this.#subscriptions?.forEach((subscription) => subscription.close());
    this.#announce?.();
    return outcome;
  }

  #end(state: EndState): void {
    this.#endedAtMs = Date.now();
    this.state = state;
    this.#owner.ended(this, state);
  }

  /** Forgets spent subscriptions each time the list doubles, so a long life does not hoard them. */
  #own(subscription: Subscription<unknown>): void {
    if ((this.#subscriptions ??= []).push(subscription) < this.#pruneAt) return;
    this.#subscriptions = this.#subscriptions.filter(isLive);
    this.#pruneAt = 2 * this.#subscriptions.length;
  }

  #hasStarted(): boolean {
    return this.#action === undefined;
  }
}

function isLive(subscription: Subscription<unknown>): boolean {
  return !subscription.closed || subscription.size > 0;
}
