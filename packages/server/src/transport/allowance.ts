// What one exchange has of the server: a place among its calls, bytes in transit, and time.
//
// Invariants:
// - It counts in the server's load until its last holder has let go, and then gives everything back.
// - While it waits on the client, `dueAtMs` is finite, and the watchdog ends it at that time.
//
// An exchange extends this, and does not have one, so that a call makes no further object.
import { LanternError } from "@lantern/core/internal/api";
import type { TransportContext } from "./context.js";

type TimeLimit = "transferTimeoutSeconds" | "idleTimeoutSeconds";

const LINGER_MS = 1000;
/** The time starts at the watchdog's next visit, so most calls never read the clock for it. */
const NOT_YET_TIMED = -1;

export abstract class Allowance {
  readonly context: TransportContext;
  dueAtMs: number = Infinity;
  #dueLimit: TimeLimit = "transferTimeoutSeconds";
  #heldBytes = 0;
  /** The stream, and any promise still at work for it. */
  #holders = 1;
  #isStranger = false;

  constructor(context: TransportContext) {
    this.context = context;
    context.load.calls++;
  }

  /** Accounts for more of a request. Throws if the server has no room for it. */
  holdRequest(addedBytes: number, totalBytes: number): void {
    this.checkRoom(totalBytes);
    this.holdBytes(addedBytes);
  }

  dropHeldBytes(): void {
    this.holdBytes(-this.#heldBytes);
  }

  /** Gives the client this long for what is next expected of it. */
  allow(limit: TimeLimit): void {
    this.#dueLimit = limit;
    this.dueAtMs = NOT_YET_TIMED;
  }

  /** Gives a client whose call has failed a moment to read why. */
  linger(): void {
    this.dueAtMs = performance.now() + LINGER_MS;
  }

  protected isOverdue(nowMs: number): boolean {
    if (this.dueAtMs === NOT_YET_TIMED)
      this.dueAtMs = nowMs + 1000 * this.context.settings[this.#dueLimit];
    return nowMs >= this.dueAtMs;
  }

  protected tooSlow(): LanternError {
    const limit = `${this.#dueLimit} is ${this.context.settings[this.#dueLimit]}`;
    const problem = `the client was too slow to send or to receive (${limit})`;
    return new LanternError("DEADLINE_EXCEEDED", problem);
  }

  protected checkRoom(messageBytes: number): void {
    const { load } = this.context;
    if (!load.hasRoomFor(messageBytes, this.#heldBytes)) throw load.noRoom();
  }

  protected holdBytes(sizeBytes: number): void {
    this.#heldBytes += sizeBytes;
    this.context.load.bufferedBytes += sizeBytes;
  }

  protected countAsStranger(): void {
    if (this.#isStranger || this.#holders === 0) return;
    this.#isStranger = true;
    this.context.load.strangerCalls++;
  }

  protected addHolder(): void {
    this.#holders++;
  }

  protected release(): void {
    if (--this.#holders > 0) return;
    this.dropHeldBytes();
    this.context.load.calls--;
    if (this.#isStranger) this.context.load.strangerCalls--;
  }
}
