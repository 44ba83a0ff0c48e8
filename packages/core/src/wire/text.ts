import { SHORTEST_VIEW } from "../store/detach.js";

/** Up to here, gathering character codes beats the call into `TextDecoder`. */
const MAX_SHORT_BYTES = 32;
/** From this many on, it is twice as quick to decode texts as one string and cut them from it. */
const MIN_JOINED = 32;
/** A far longer string would need pages of its own in the heap. */
const MAX_JOINED_BYTES = 2 ** 14;

// `ignoreBOM` means that a leading U+FEFF is left in the text.
const utf8 = new TextDecoder("utf-8", { fatal: true, ignoreBOM: true });
const codesByLength = Array.from({ length: MAX_SHORT_BYTES + 1 }, (_, length) =>
  Array.from({ length }, () => 0),
);

/** A flat string that shares nothing with `buffer`, or `undefined` if the bytes are not UTF-8. */
export function readText(buffer: Uint8Array, start: number, size: number): string | undefined {
  if (size <= MAX_SHORT_BYTES) {
    const codes = codesByLength[size];
    let allBits = 0;
    for (let i = 0; i < size; i++) allBits |= codes[i] = buffer[start + i];
    if (allBits < 0x80) return String.fromCharCode.apply(null, codes);
  }
  try {
    return utf8.decode(buffer.subarray(start, start + size));
  } catch {
    return undefined;
  }
}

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
