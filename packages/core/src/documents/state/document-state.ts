// What the graph alone does not say about its documents. A graph has one from its first document
// command on, and until then pays nothing for it. Nothing in this folder loads CEL.
//
// Invariants:
// - A live document's vertex has its text and its deadline. The edge between two documents with
//   some label has one contribution for each live connection that makes it, if there are any.
// - Both ends of a stored connection are stored. A dead document is freed after its connections.
// - Freeing touches no vertex or edge: those expire, or went with a delete, by themselves.
import type { Budget } from "../../store/deadline-index.js";
import { detach } from "../../store/detach.js";
import type { RuleLists } from "../types.js";
import type { ConnectionWrite } from "./commands.js";
import { ConnectionTable } from "./connection-table.js";
import { MessageLog } from "./message-log.js";
import { RecordTable } from "./record-table.js";
import type { ConnectionRecord, Content, DocNode, DocRecord } from "./records.js";
import { orderOf } from "./refs.js";
import { NO_RULES } from "./rule-fields.js";

/** Freeing a record, in the sweep's units. */
const RECORD_UNITS = 16;
const NO_ATTRIBUTES = "{}";

export class DocumentState {
  readonly docs = new RecordTable<DocRecord>();
  readonly connections = new ConnectionTable();
  readonly messages = new MessageLog();
  /** Replaced whole, never changed in place. */
  rules: RuleLists = NO_RULES;
  /** The number of the command that set the rules. */
  rulesVersion: number = 0;
  /** How many commands have been applied. */
  version: number = 0;
  #lastNodeId = 0;

  get usedBytes(): number {
    return this.docs.usedBytes + this.connections.usedBytes + this.messages.usedBytes;
  }

  /** It is 0 while a deleted document waits to be freed. */
  get earliestDeadline(): number {
    const { docs, connections, messages } = this;
    return Math.min(docs.earliestDeadline, connections.earliestDeadline, messages.earliestDeadline);
  }

  /** `before` is the live record that it replaces, if there is one. The text is kept as given. */
  storeDoc(before: DocRecord | undefined, content: Content, version: number): DocRecord {
    const { text, deadline } = content;
    const gtype = this.docs.internType(content.gtype);
    const gid = before?.gid ?? detach(content.gid);
    const node = before?.node ?? { id: ++this.#lastNodeId, record: undefined as never };
    node.record = { gtype, gid, gidOrder: orderOf(gid), text, deadline, version, node };
    this.docs.replace(before, node.record);
    return node.record;
  }

  newConnection(
    write: ConnectionWrite,
    [from, to]: [DocNode, DocNode],
    version: number,
    writtenAtMs: number,
  ): ConnectionRecord {
    const { deadline, directed, weight } = write;
    const gtype = this.connections.internType(write.gtype);
    const gid = detach(write.gid);
    const text = write.text === NO_ATTRIBUTES ? NO_ATTRIBUTES : detach(write.text);
    return {
      gtype,
      gid,
      gidOrder: orderOf(gid),
      text,
      deadline,
      version,
      directed,
      from,
      to,
      weight,
      writtenAtMs,
    };
  }

  /** Frees a dead document's connections while the budget lasts, and then the document. */
  free(doc: DocRecord, budget: Budget): void {
    while (budget.units > 0) {
      budget.units -= RECORD_UNITS;
      const connection = this.connections.anyAt(doc.node);
      if (connection === undefined) return this.docs.replace(doc, undefined);
      this.connections.replace(connection, undefined);
    }
  }

  sweep(timeMs: number, budget: Budget): void {
    const { docs, connections, messages } = this;
    while (budget.units > 0 && docs.earliestDeadline <= timeMs) {
      this.free(docs.byDeadline.first!, budget);
    }
    for (
      ;
      budget.units > 0 && connections.earliestDeadline <= timeMs;
      budget.units -= RECORD_UNITS
    ) {
      connections.replace(connections.byDeadline.first, undefined);
    }
    for (; budget.units > 0 && messages.earliestDeadline <= timeMs; budget.units -= RECORD_UNITS) {
      messages.dropEarliest();
    }
  }
}
