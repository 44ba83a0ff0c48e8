import { readText } from "../read-text.js";
import { SHORTEST_VIEW } from "../store/detach.js";

/** From this many on, it is twice as quick to decode texts as one string and cut them from it. */
const MIN_JOINED = 32;
/** A far longer string would need pages of its own in the heap. */
const MAX_JOINED_BYTES = 2 ** 14;

/**
 * Adds to a list the `count` texts from `start` up to `stop`. Each follows a byte with its length,
 * and one more byte lies between it and the next. Returns false if one is not UTF-8.
 */
export function readShortTexts(
  buffer: Uint8Array,
  start: number,
  stop: number,
  count: number,
  list: string[],
): boolean {
  let filled = list.length;
  const isMany = count >= MIN_JOINED;
  if (isMany) list.length += count;
  let joined: string | undefined;
  for (let at = start + 1, joinedStart = 0, joinedEnd = 0; at <= stop; at += buffer[at - 1] + 2) {
    const size = buffer[at - 1];
    const mayCut = isMany && size < SHORTEST_VIEW;
    if (mayCut && at + size > joinedEnd) {
      joinedStart = at;
      joinedEnd = Math.min(stop, at + MAX_JOINED_BYTES);
      joined = readAscii(buffer, at, joinedEnd - at);
    }
    const text =
      mayCut && joined !== undefined
        ? joined.substring(at - joinedStart, at - joinedStart + size)
        : readText(buffer, at, size);
    if (text === undefined) return false;
    list[filled++] = text;
  }
  return true;
}

function readAscii(buffer: Uint8Array, start: number, size: number): string | undefined {
  const text = readText(buffer, start, size);
  return text?.length === size ? text : undefined;
}
