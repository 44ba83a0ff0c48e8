import { LanternError } from "../lantern-error.js";
import type { AbortOptions } from "./on-abort.js";
import { WaitList } from "./wait-list.js";

/** The sole right to a borrower's value, until `release`. */
export interface Loan<T> extends Disposable {
  /** Assign to replace the value for later holders. Throws once the loan is released. */
  value: T;
  /** Passes the value on. Releasing again does nothing. */
  release(): void;
}

/** Lends one value to one holder at a time, in the order they asked. It is not re-entrant. */
export class Borrower<T> {
  readonly #waiters = new WaitList<Loan<T>>();
  #value: T;
  #borrowed = false;
  #closed = false;

  constructor(value: T) {
    this.#value = value;
  }

  get borrowed(): boolean {
    return this.#borrowed;
  }

  get closed(): boolean {
    return this.#closed;
  }

  /** Waits for the value. Rejects with FAILED_PRECONDITION if the borrower closes first. */
  async borrow({ signal }: AbortOptions = {}): Promise<Loan<T>> {
    signal?.throwIfAborted();
    if (this.#closed) throw closedError();
    return this.tryBorrow() ?? (await this.#waiters.wait(undefined, signal));
  }

  /** Borrows now, or returns `undefined` if the value is out or the borrower is closed. */
  tryBorrow(): Loan<T> | undefined {
    return this.#borrowed || this.#closed ? undefined : this.#lend();
  }

  /** Borrows the value for the length of `action`, however that ends. */
  async use<Result>(
    action: (value: T) => Result | PromiseLike<Result>,
    options?: AbortOptions,
  ): Promise<Result> {
    const loan = await this.borrow(options);
    try {
      return await action(loan.value);
    } finally {
      loan.release();
    }
  }

  /** Refuses further loans, and those that wait. The present holder keeps its loan. */
  close(): void {
    this.#closed = true;
    this.#waiters.rejectAll(closedError());
  }

  #lend(): Loan<T> {
    this.#borrowed = true;
    return new OpenLoan(this.#value, (value) => {
      this.#value = value;
      this.#borrowed = false;
      this.#waiters.pop()?.resolve(this.#lend());
    });
  }
}

class OpenLoan<T> implements Loan<T> {
  #value: T;
  #giveBack: ((value: T) => void) | undefined;

  constructor(value: T, giveBack: (value: T) => void) {
    this.#value = value;
    this.#giveBack = giveBack;
  }

  get value(): T {
    this.#checkHeld();
    return this.#value;
  }

  set value(value: T) {
    this.#checkHeld();
    this.#value = value;
  }

  release(): void {
    const giveBack = this.#giveBack;
    this.#giveBack = undefined;
    giveBack?.(this.#value);
  }

  [Symbol.dispose](): void {
    this.release();
  }

  #checkHeld(): void {
    if (!this.#giveBack) throw new LanternError("FAILED_PRECONDITION", "the loan was released");
  }
}

function closedError(): LanternError {
  return new LanternError("FAILED_PRECONDITION", "the borrower is closed");
}
