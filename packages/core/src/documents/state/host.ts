import type { VertexTest } from "../../queries/edge-picker.js";
import type { Origin } from "./commands.js";
import type { MessageRecord } from "./message-log.js";
import type { AnyRecord } from "./records.js";

/** What one command did to the records. */
export interface RecordChanges extends Origin {
  timeMs: number;
  /** In the order of their effect, with connections before the document that they went with. */
  steps: { record: AnyRecord; isDeleted: boolean }[];
}

/**
 * The open document layer, as the store sees it. It is told of each command once that has been
 * applied, on every replica, and must then neither write nor throw.
 */
export interface DocumentHost {
  /** Listing what a delete takes with it is work, so it is done only on demand. */
  readonly wantsChanges: boolean;
  recordsChanged(changes: RecordChanges): void;
  messageSent(message: MessageRecord): void;
  rulesChanged(): void;
  compileWhere(source: string): VertexTest;
}
