import type { ServiceContext } from "../services/service-context.js";
import type { Journal } from "./journal.js";
import { MemoryJournal } from "./memory-journal.js";

export type JournalContext = Pick<ServiceContext, "settings" | "store" | "routines" | "log">;

/** Opens the journal that the settings ask for, and brings the store up to date with it. */
export async function openJournal(context: JournalContext): Promise<Journal> {
  const { dataDir, nats } = context.settings;
  if (nats.length > 0)
    return (await import("./nats/open-nats-journal.js")).openNatsJournal(context);
  if (dataDir === undefined) return new MemoryJournal(context.store);
  const { openDiskJournal } = await import("./disk/disk-journal.js");
  return openDiskJournal(context, dataDir);
}
