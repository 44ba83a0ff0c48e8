// The documents' part of a snapshot, item by item. It follows the graph's part, which already
// holds each document's attributes and deadline and each connection's edge.
import type { Ref, RuleLists } from "../../types.js";
import type { ConnectionWrite } from "../commands.js";
import type { MessageRecord } from "../message-log.js";

export interface DocumentsHeader {
  version: number;
  rulesVersion: number;
  rules: RuleLists;
  docTypes: string[];
  connectionTypes: string[];
}

/** It is given the header, then the documents, the connections and the messages. */
export interface DocumentSink {
  header(header: DocumentsHeader): void;
  doc(ref: Ref, version: number): void;
  connection(connection: ConnectionWrite, version: number, writtenAtMs: number): void;
  message(message: MessageRecord): void;
}
