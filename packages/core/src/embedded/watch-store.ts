import { ChangeStream } from "../api/change-stream.js";
import { watchRequest } from "../api/watch-request.js";
import type { Watch, WatchOptions } from "../api/watch-types.js";
import type { Store } from "../store/store.js";
import { startTimer } from "../tasks/timers.js";

export function watchStore(store: Store, options: WatchOptions | undefined): Watch {
  const request = watchRequest(options);
  return new ChangeStream(() => {
    const watcher = store.changes.watch(request);
    return {
      next() {
        // The sweep's timer holds neither the process nor the store, and an expiry needs both.
        const release = startTimer(Infinity, () => store);
        return watcher.next().finally(release);
      },
      close: () => watcher.close(),
    };
  }, options?.signal);
}
