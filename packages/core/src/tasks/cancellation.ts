/**
 * An `AbortController` that is made only if its signal is read. Most functions never read theirs,
 * and in Node a signal costs more than all the rest of running a routine.
 */
export class Cancellation {
  aborted = false;
  reason: unknown;
  #controller: AbortController | undefined;

  get signal(): AbortSignal {
    if (!this.#controller) {
      this.#controller = new AbortController();
      if (this.aborted) this.#controller.abort(this.reason);
    }
    return this.#controller.signal;
  }

  abort(reason: unknown): void {
    if (this.aborted) return;
    this.aborted = true;
    this.reason = reason;
    this.#controller?.abort(reason);
  }

  /** Whether `error` only reports this abort, as `fetch` and Node's own functions do. */
  explains(error: unknown): boolean {
    if (!this.aborted) return false;
    if (error === this.reason) return true;
    return error instanceof Error && (error.name === "AbortError" || error.cause === this.reason);
  }
}
