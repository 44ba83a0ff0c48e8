import type { ChangeBatch } from "@lantern/core/internal/api";
import type { Watcher } from "@lantern/core/internal/engine";
import {
  fromWatchRequestMessage,
  GraphServiceCodecs,
  toWatchResponse,
} from "@lantern/core/internal/wire";
import { sleep } from "@lantern/core/tasks";
import { type Method, method } from "../../pipeline/method.js";
import type { ServiceContext } from "../service-context.js";

/** A quiet stream is told how far the feed has come, which also keeps proxies from closing it. */
const PROGRESS_MS = 5000;
/** A message costs more than a write, so after a small one the next changes are left to gather. */
const GATHER_MS = 5;
const SMALL_BATCH = 100;

export function watchMethod({ store, routines }: ServiceContext): Method {
  let count = 0;
  return method(
    "server_streaming",
    GraphServiceCodecs.watch,
    "read",
    async function* (request, call) {
      const watcher = store.changes.watch(fromWatchRequestMessage(request));
      let routine;
      try {
        // It frees the watcher even if this generator is stuck behind a client that does not read.
        routine = routines.spawn(({ signal }) => sleep(Infinity, { signal }), {
          id: `watch-${++count}`,
          tags: ["watch"],
          signal: call.signal,
        });
        routine.result.catch(() => watcher.close());
        for await (const batch of withProgress(watcher)) {
          yield toWatchResponse(batch);
          if (batch.changes.length < SMALL_BATCH) await sleep(GATHER_MS);
        }
      } finally {
        routine?.cancel();
        watcher.close();
      }
    },
  );
}

/** Not `Promise.race`, which would leave a reaction on the pending read each time round. */
async function* withProgress(watcher: Watcher): AsyncIterable<ChangeBatch> {
  for (;;) {
    const read = { isDone: false, wake: (): void => {} };
    const next = watcher.next();
    const onDone = (): void => {
      read.isDone = true;
      read.wake();
    };
    next.then(onDone, onDone);
    while (!read.isDone) {
      let timer: NodeJS.Timeout | undefined;
      await new Promise<void>(
        (resolve) => (timer = setTimeout((read.wake = resolve), PROGRESS_MS)),
      );
      clearTimeout(timer);
      if (!read.isDone) yield watcher.progress();
    }
    const batch = await next;
    if (batch === undefined) return;
    yield batch;
  }
}
