// Listeners and jobs may call back into the workflow at any point: pause it, stop it, start it
// afresh. So no change of state calls them. A change queues its events and calls `advance`, and
// one loop, never nested, delivers the events and then starts what may start. A listener that
// pauses on a job's success therefore does so before any dependent starts.
import { mustBe } from "../../api/arguments.js";
import { checkCount } from "../../collections/limits.js";
import type { AbortOptions } from "../../collections/on-abort.js";
import { Queue } from "../../collections/queue.js";
import { WaitList } from "../../collections/wait-list.js";
import { checkFunction } from "../call.js";
import type { WorkflowEvents } from "./job.js";

type EventType = keyof WorkflowEvents;
type Listener<Type extends EventType> = (event: WorkflowEvents[Type]) => void;

export interface Steppable {
  /** Does one piece of work, and returns false if there was none. */
  step(): boolean;
}

/** What outlasts a run: the listeners, and the count of functions that have yet to return. */
export class Scheduler {
  current: Steppable | undefined;
  readonly #listeners: { [Type in EventType]: Set<Listener<Type>> } = {
    state: new Set(),
    job: new Set(),
    retry: new Set(),
  };
  readonly #deliveries = new Queue<() => void>();
  readonly #idlers = new WaitList<void>();
  #concurrency = Infinity;
  #calls = 0;
  #advancing = false;

  get concurrency(): number {
    return this.#concurrency;
  }

  set concurrency(limit: number) {
    this.#concurrency = checkCount("concurrency", limit, 1);
    this.advance();
  }

  get hasRoom(): boolean {
    return this.#calls < this.#concurrency;
  }

  callBegan(): void {
    this.#calls++;
  }

  callReturned(): void {
    this.#calls--;
    this.advance();
    if (this.#calls === 0) this.#idlers.resolveAll();
  }

  async idle({ signal }: AbortOptions = {}): Promise<void> {
    if (this.#calls > 0) await this.#idlers.wait(undefined, signal);
  }

  on<Type extends EventType>(type: Type, listener: Listener<Type>): () => void {
    if (!Object.hasOwn(this.#listeners, type))
      throw mustBe("the event", "state, job or retry", type);
    checkFunction("the listener", listener);
    const listeners: Set<Listener<Type>> = this.#listeners[type];
    listeners.add(listener);
    return () => void listeners.delete(listener);
  }

  isHeard(type: EventType): boolean {
    return this.#listeners[type].size > 0;
  }

  emit<Type extends EventType>(type: Type, event: WorkflowEvents[Type]): void {
    const listeners: Set<Listener<Type>> = this.#listeners[type];
    for (const listener of listeners) {
      this.#deliveries.push(() => listeners.has(listener) && listener(event));
    }
  }

  /** Makes several changes with no event delivered and no job started between them. */
  together(changes: () => void): void {
    const wasAdvancing = this.#advancing;
    this.#advancing = true;
    changes();
    this.#advancing = wasAdvancing;
    this.advance();
  }

  advance(): void {
    if (this.#advancing) return;
    this.#advancing = true;
    do {
      for (let deliver; (deliver = this.#deliveries.pop());) reportingErrors(deliver);
    } while (this.current?.step());
    this.#advancing = false;
  }
}

/** As with an `EventTarget`, a listener's error is uncaught, and leaves the workflow unharmed. */
function reportingErrors(deliver: () => void): void {
  try {
    deliver();
  } catch (error) {
    queueMicrotask(() => {
      throw error;
    });
  }
}
