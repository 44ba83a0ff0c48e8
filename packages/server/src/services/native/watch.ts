import {
  fromWatchRequestMessage,
  GraphServiceCodecs,
  toWatchResponse,
} from "@lantern/core/internal/wire";
import { sleep } from "@lantern/core/tasks";
import { type Method, method } from "../../pipeline/method.js";
import type { ServiceContext } from "../service-context.js";
import { withHeartbeats } from "../with-heartbeats.js";

/** A message costs more than a write, so after a small one the next changes are left to gather. */
const GATHER_MS = 5;
const SMALL_BATCH = 100;

export function watchMethod({ store, journal, routines }: ServiceContext): Method {
  let count = 0;
  return method(
    "server_streaming",
    GraphServiceCodecs.watch,
    "read",
    async function* (request, call) {
      await journal.cluster?.reach(store.changes.prepareFor(request.after));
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
        const batches = withHeartbeats(
          () => watcher.next(),
          () => watcher.progress(),
        );
        for await (const batch of batches) {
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
