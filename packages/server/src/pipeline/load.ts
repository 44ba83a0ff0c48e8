import { LanternError } from "@lantern/core/internal/api";

export interface LoadLimits {
  maxCalls: number;
  maxBufferedBytes: number;
}

/** A message this small is never refused for room, so large ones cannot crowd out small calls. */
const SMALL_MESSAGE_BYTES = 16 * 2 ** 10;

/** What all callers together hold of the server right now. */
export class Load {
  connections: number = 0;
  refusedConnections: number = 0;
  calls: number = 0;
  /** Those of `calls` that have shown no credential: to an open endpoint, or turned away. */
  strangerCalls: number = 0;
  /** Requests that are arriving or not yet answered, and answers that are not yet sent. */
  bufferedBytes: number = 0;
  readonly #limits: LoadLimits;

  constructor(limits: LoadLimits) {
    this.#limits = limits;
  }

  /** The call that asks has already been counted. */
  get hasTooManyCalls(): boolean {
    return this.calls > this.#limits.maxCalls;
  }

  /** Strangers' calls count only against other strangers', so that they can shut nobody else out. */
  checkCalls(isOpenEndpoint: boolean = false): void {
    if (this.calls - (isOpenEndpoint ? 0 : this.strangerCalls) > this.#limits.maxCalls)
      throw this.#busy("too many calls under way", "maxCalls");
  }

  /** What the asking call holds is left out, so that an idle server has room for any message. */
  hasRoomFor(messageBytes: number, ownBytes: number = 0): boolean {
    if (messageBytes <= SMALL_MESSAGE_BYTES) return true;
    return this.bufferedBytes - ownBytes < this.#limits.maxBufferedBytes;
  }

  noRoom(): LanternError {
    return this.#busy("too much data in transit", "maxBufferedBytes");
  }

  #busy(problem: string, limit: keyof LoadLimits): LanternError {
    const message = `the server has ${problem}: try again shortly (${limit} is ${this.#limits[limit]})`;
    return new LanternError("RESOURCE_EXHAUSTED", message);
  }
}
