import type { ServiceContext } from "../services/service-context.js";
import type { Journal } from "./journal.js";
import { MemoryJournal } from "./memory-journal.js";

export type JournalContext = Pick<ServiceContext, "settings" | "store" | "routines" | "log">;

/** Opens the journal that the settings ask for, and brings the store up to date with it. */
export function openJournal({ store }: JournalContext): Promise<Journal> {
  return Promise.resolve(new MemoryJournal(store));
}
