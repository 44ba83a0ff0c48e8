import { TransportError } from "./transport.js";

/** An `AbortController` for one listener. In Node a real one costs more than a small batch does. */
export class Cancellation {
  cancelled: boolean = false;
  /** Set by whichever step is under way. */
  onCancel: (() => void) | undefined;

  cancel(): void {
    if (this.cancelled) return;
    this.cancelled = true;
    this.onCancel?.();
  }

  throwIfCancelled(): void {
    if (this.cancelled)
      throw new TransportError("CANCELLED", "the call was aborted", "unprocessed");
  }
}
