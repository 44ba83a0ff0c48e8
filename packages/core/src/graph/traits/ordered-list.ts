// Dietz and Sleator's order maintenance: a linked list whose places carry rising tags, so that two
// places compare in O(1). When there is no room between two tags, the next j places are spread out,
// for the least j whose tags span more than j². Insertion is O(log n) amortised.

const LAST_TAG = 2 ** 52;
/** The widest gap that is left: wider than any j, yet leaving room to append 2^27 times. */
const STRIDE = 2 ** 25;

export class Place {
  tag = 0;
  previous: Place = this;
  next: Place = this;
}

export class OrderedList {
  /** Stand before the first place and after the last. */
  readonly start = new Place();
  readonly end = new Place();

  constructor() {
    this.start.next = this.end;
    this.end.previous = this.start;
    this.end.tag = LAST_TAG;
  }

  /** Puts a place, new or already listed, straight after another, and returns it. */
  putAfter(anchor: Place, place: Place): Place {
    this.remove(place);
    place.previous = anchor;
    place.next = anchor.next;
    anchor.next = anchor.next.previous = place;
    this.#spreadAfter(anchor);
    return place;
  }

  remove(place: Place): void {
    place.previous.next = place.next;
    place.next.previous = place.previous;
  }

  #spreadAfter(anchor: Place): void {
    let gaps = 2;
    let limit = anchor.next.next;
    for (; limit !== this.end && limit.tag - anchor.tag <= gaps * gaps; gaps++) limit = limit.next;
    if (limit.tag - anchor.tag <= gaps * gaps) {
      // The tags have crowded against the end, so the whole list starts afresh.
      for (; anchor !== this.start; gaps++) anchor = anchor.previous;
    }
    const step = Math.min(Math.floor((limit.tag - anchor.tag) / gaps), STRIDE);
    for (let place = anchor.next; place !== limit; place = place.next) {
      place.tag = place.previous.tag + step;
    }
  }
}
