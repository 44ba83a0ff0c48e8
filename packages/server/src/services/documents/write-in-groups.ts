import { inItem, LanternError } from "@lantern/core/internal/api";

const MAX_GROUP_ITEMS = 256;
const MAX_GROUP_BYTES = 2 ** 20;
/** After these, the group is known not to have been written, and one of its items is the cause. */
const REFUSALS = ["INVALID_ARGUMENT", "PERMISSION_DENIED", "RESOURCE_EXHAUSTED"];

/**
 * Writes a stream's items in order. Those that arrive during one write share the next, so that they
 * share a flush too. If an item is refused, all before it have been written and none after it.
 */
export async function writeInGroups<Item extends { attributes?: object }>(
  items: AsyncIterable<Item>,
  write: (group: Item[]) => Promise<unknown>,
): Promise<void> {
  let waiting: Item[] = [];
  let waitingBytes = 0;
  let writtenCount = 0;
  let writing: Promise<void> | undefined;
  let failure: Error | undefined;
  /** Ends the wait for the next item when a write fails, since the client may send no more. */
  let interrupt: (error: unknown) => void = () => {};

  async function writeGroup(group: Item[]): Promise<void> {
    try {
      await write(group);
      writtenCount += group.length;
    } catch (error) {
      if (group.length === 1) throw inItem(writtenCount, error);
      if (!(error instanceof LanternError && REFUSALS.includes(error.code))) throw error;
      for (const item of group) await writeGroup([item]);
    }
  }

  async function writeWaiting(): Promise<void> {
    while (waiting.length > 0) {
      const group = waiting;
      [waiting, waitingBytes] = [[], 0];
      await writeGroup(group);
    }
    writing = undefined;
  }

  const iterator = items[Symbol.asyncIterator]();
  try {
    for (;;) {
      const next = await new Promise<IteratorResult<Item>>((resolve, reject) => {
        interrupt = reject;
        if (failure !== undefined) reject(failure);
        else iterator.next().then(resolve, reject);
      });
      if (next.done) return;
      waiting.push(next.value);
      waitingBytes += JSON.stringify(next.value.attributes ?? {}).length;
      if (writing === undefined)
        (writing = writeWaiting()).catch((error: Error) => interrupt((failure = error)));
      if (waiting.length >= MAX_GROUP_ITEMS || waitingBytes >= MAX_GROUP_BYTES) await writing;
    }
  } finally {
    await writing;
  }
}
