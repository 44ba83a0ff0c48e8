import { LanternError } from "@lantern/core/internal/api";
import { AdminServiceCodecs as rpcs } from "@lantern/core/internal/wire";
import type { Call } from "../pipeline/call.js";
import { type Method, method } from "../pipeline/method.js";
import { Snapshot } from "../storage/snapshot.js";
import type { ServiceContext } from "./service-context.js";

/** Each holds a copy of whatever changes before its reader has taken it. */
const MAX_BACKUPS = 2;
/** Below the 4 MiB that gRPC clients accept by default, however large a value is. */
const MAX_PIECE_BYTES = 2 ** 20;

export function backupMethod({ store, journal, log }: ServiceContext): Method {
  const open = new Set<Snapshot>();

  async function* backup(_request: object, call: Call): AsyncIterable<{ data: Uint8Array }> {
    try {
      // Moves the store's time on, which leaves out what has expired.
      await journal.append([], {});
    } catch {
      // A server that cannot write needs its backup all the more.
    }
    call.throwIfInterrupted();
    if (open.size >= MAX_BACKUPS) {
      throw new LanternError("RESOURCE_EXHAUSTED", `${MAX_BACKUPS} backups are already under way`);
    }
    log.info({ caller: call.identity.name }, "sending a backup");
    const snapshot = new Snapshot(store, journal.stats?.().sequence ?? 0);
    const close = (): void => void (open.delete(snapshot) && snapshot.close());
    open.add(snapshot);
    // A stream whose reader has gone may never be resumed, so `finally` is not enough.
    call.signal.addEventListener("abort", close);
    try {
      for await (const bytes of snapshot.bytes(call.signal)) {
        for (let start = 0; start < bytes.length; start += MAX_PIECE_BYTES) {
          yield { data: bytes.subarray(start, start + MAX_PIECE_BYTES) };
        }
      }
    } finally {
      close();
    }
  }
  return method("server_streaming", rpcs.backup, "admin", backup);
}
