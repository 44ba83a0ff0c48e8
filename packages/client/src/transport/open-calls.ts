import type { Cancellation } from "./cancellation.js";
import { TransportError } from "./transport.js";

/** For transports that are stopped by an `AbortSignal`: ties one to each call, and to `close`. */
export class OpenCalls {
  readonly #controllers = new Map<AbortSignal, AbortController>();
  #closed = false;

  open(cancellation: Cancellation): AbortSignal {
    cancellation.throwIfCancelled();
    if (this.#closed) throw new TransportError("CANCELLED", "the client is closed", "unprocessed");
    const controller = new AbortController();
    this.#controllers.set(controller.signal, controller);
    cancellation.onCancel = () => this.abort(controller.signal);
    return controller.signal;
  }

  finish(signal: AbortSignal): void {
    this.#controllers.delete(signal);
  }

  abort(signal: AbortSignal): void {
    this.#controllers.get(signal)?.abort();
    this.finish(signal);
  }

  close(): void {
    this.#closed = true;
    for (const signal of this.#controllers.keys()) this.abort(signal);
  }
}
