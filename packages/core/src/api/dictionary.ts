import { hashText } from "../store/hash.js";
import { rehashed } from "../store/id-table.js";
import { text } from "./arguments.js";

const MIN_SLOTS = 8;
/** Beyond this a guess at the size is not trusted, as a long list may repeat a few texts. */
const MAX_FIRST_SLOTS = 2 ** 16;

/**
 * Numbers the different texts of one call. For text that has never been hashed, as a file's keys
 * have not, a `Map` takes twice as long.
 */
export class Dictionary {
  readonly entries: string[] = [];
  /** At most half full. A slot is two ints: the hash, and the position plus one. */
  #slots: Int32Array;

  constructor(expectedCount: number) {
    let slotCount = MIN_SLOTS;
    while (slotCount < 2 * expectedCount && slotCount < MAX_FIRST_SLOTS) slotCount *= 2;
    this.#slots = new Int32Array(2 * slotCount);
  }

  /** Throws, calling it `name`, unless the value is well-formed text. */
  positionOf(name: string, value: unknown): number {
    const { entries } = this;
    const slots = this.#slots;
    const hash = hashText(typeof value === "string" ? value : text(name, value));
    let slot = (hash << 1) & (slots.length - 1);
    for (; slots[slot + 1] !== 0; slot = (slot + 2) & (slots.length - 1)) {
      if (slots[slot] === hash && entries[slots[slot + 1] - 1] === value)
        return slots[slot + 1] - 1;
    }
    slots[slot] = hash;
    slots[slot + 1] = entries.push(text(name, value));
    if (4 * entries.length > slots.length) this.#slots = rehashed(slots);
    return entries.length - 1;
  }
}
