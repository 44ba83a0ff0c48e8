/** A quiet stream shows its client that it is alive, which also keeps proxies from closing it. */
const HEARTBEAT_MS = 5000;

/**
 * Gives what `next` gives until that is `undefined`, and a heartbeat whenever it is long in coming.
 * Not `Promise.race`, which would leave a reaction on the pending read each time round.
 */
export async function* withHeartbeats<Item>(
  next: () => Promise<Item | undefined>,
  heartbeat: () => Item,
): AsyncIterable<Item> {
  for (;;) {
    const read = { isDone: false, wake: (): void => {} };
    const coming = next();
    const onDone = (): void => {
      read.isDone = true;
      read.wake();
    };
    coming.then(onDone, onDone);
    while (!read.isDone) {
      let timer: NodeJS.Timeout | undefined;
      await new Promise<void>(
        (resolve) => (timer = setTimeout((read.wake = resolve), HEARTBEAT_MS)),
      );
      clearTimeout(timer);
      if (!read.isDone) yield heartbeat();
    }
    const item = await coming;
    if (item === undefined) return;
    yield item;
  }
}
