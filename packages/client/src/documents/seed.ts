// A seed goes as a series of short streams, each a call of its own. One long stream would hold up
// every later call of the client, and no browser can send a body that is still being made.
import { inItem, LanternError, mustBe } from "@lantern/core/internal/api";
import { UncertainWriteError } from "../errors.js";
import { sizeOf } from "./document-caller.js";

const MAX_PART_ITEMS = 1000;
const MAX_PART_BYTES = 2 ** 20;

/** If an item is refused, or `items` throws, all before it have been stored and none after. */
export async function seed<Item, Write>(
  items: Iterable<Item> | AsyncIterable<Item>,
  toWrite: (item: Item) => Write,
  send: (part: Write[]) => Promise<unknown>,
): Promise<number> {
  const isIterable =
    typeof items === "object" &&
    items !== null &&
    (Symbol.iterator in items || Symbol.asyncIterator in items);
  if (!isIterable) throw mustBe("items", "an array or another iterable", items);
  let part: Write[] = [];
  let partBytes = 0;
  let storedCount = 0;

  async function flush(): Promise<void> {
    const writes = part;
    [part, partBytes] = [[], 0];
    if (writes.length === 0) return;
    await send(writes).catch((error: unknown) => {
      throw renumbered(error, storedCount);
    });
    storedCount += writes.length;
  }

  /** Returns whether the part is full. */
  function add(item: Item): boolean {
    try {
      if (typeof item !== "object" || item === null) throw mustBe("it", "an object", item);
      const write = toWrite(item);
      return part.push(write) >= MAX_PART_ITEMS || (partBytes += sizeOf(write)) >= MAX_PART_BYTES;
    } catch (error) {
      throw inItem(storedCount + part.length, error);
    }
  }

  try {
    // With no wait before it, a list's first part takes its place in the order of calls.
    if (Symbol.iterator in items) {
      for (const item of items) if (add(item)) await flush();
    } else {
      for await (const item of items) if (add(item)) await flush();
    }
  } finally {
    await flush();
  }
  return storedCount;
}

/** The server numbers the items of one part. */
function renumbered(error: unknown, firstIndex: number): unknown {
  if (!(error instanceof LanternError)) return error;
  const message = error.message.replace(/(?<=^item )\d+/, (at) => `${firstIndex + Number(at)}`);
  if (message === error.message) return error;
  const Failure = error instanceof UncertainWriteError ? UncertainWriteError : LanternError;
  return new Failure(error.code, message, { cause: error });
}
