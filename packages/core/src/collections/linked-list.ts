export interface Link<T> {
  readonly item: T;
  previous: Link<T> | undefined;
  next: Link<T> | undefined;
}

/** A line that anyone may leave in constant time, so that those who give up take no room in it. */
export class LinkedList<T> {
  first: Link<T> | undefined;
  size = 0;
  #last: Link<T> | undefined;

  push(item: T): Link<T> {
    const link = { item, previous: this.#last, next: undefined };
    if (this.#last) this.#last.next = link;
    else this.first = link;
    this.size++;
    return (this.#last = link);
  }

  /** `link` must be in this list. */
  remove(link: Link<T>): void {
    if (link.previous) link.previous.next = link.next;
    else this.first = link.next;
    if (link.next) link.next.previous = link.previous;
    else this.#last = link.previous;
    link.previous = link.next = undefined;
    this.size--;
  }
}
