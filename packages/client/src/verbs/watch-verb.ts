import { ChangeStream, optionsOf, type Watch, watchRequest } from "@lantern/core/internal/api";
import type { Batcher } from "../batching/batcher.js";
import { consistencyOf, timeoutMsOf } from "../options.js";
import { RemoteChanges, type WatchLink } from "../remote-changes.js";
import type { Transport } from "../transport/transport.js";
import type { VerbGroup } from "./verb-group.js";

/** `open` holds the watches under way, for the client to close. A timeout covers only the start. */
export function watchVerb(
  { lookup, retries }: Batcher,
  transport: Transport,
  open: Set<Watch>,
): VerbGroup<"watch"> {
  return {
    watch(options) {
      const request = watchRequest(options);
      const timeoutMs = timeoutMsOf(optionsOf(options));
      const consistency = consistencyOf(optionsOf(options));
      let watch: Watch | undefined = undefined;
      const link: WatchLink = {
        transport,
        retries,
        askCursor: (signal) =>
          lookup(
            "getWatchCursor",
            { signal, timeoutMs, consistency },
            () => ({}),
            ({ cursor }) => cursor,
          ),
        onClose: () => watch && open.delete(watch),
      };
      watch = new ChangeStream(() => new RemoteChanges(link, request), options?.signal);
      if (!options?.signal?.aborted) open.add(watch);
      return watch;
    },
  };
}
