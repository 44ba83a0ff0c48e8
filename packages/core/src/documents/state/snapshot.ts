// The documents' part of a snapshot, item by item. It follows the graph's part, which already
// holds each document's attributes and deadline and each connection's edge.
import { LanternError } from "../../lantern-error.js";
import type { GraphState } from "../../store/graph-state.js";
import type { Ref, RuleLists } from "../types.js";
import type { ConnectionWrite } from "./commands.js";
import { DocumentState } from "./document-state.js";
import type { MessageRecord } from "./message-log.js";
import type { AnyRecord } from "./records.js";
import { compareRefs, compareText, quoteRef, vertexKeyOf } from "./refs.js";
import { textOfVertex } from "./write-records.js";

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

/**
 * Gives the sink what is live now, one item at each step, whatever is written between steps. Each
 * step yields the length of the text that it gave.
 */
export function captureDocuments(graph: GraphState, sink: DocumentSink): Iterator<number> {
  const { documents: state, timeMs } = graph;
  if (state === undefined || state.version === 0) return [].values();
  const { version, rulesVersion, rules } = state;
  const [docTypes, connectionTypes] = [state.docs, state.connections].map(({ types }) => [
    ...types.keys(),
  ]);
  const docs = state.docs.byRef.view();
  const connections = state.connections.byRef.view();
  const messages = state.messages.byChannel.view();
  // A node moves on with its document, so one that was written since is looked up as it was.
  const wasLive = (doc: AnyRecord): boolean => {
    const isUnchanged = doc.version <= version && doc.deadline !== 0;
    return (isUnchanged ? doc : docs.find((other) => compareRefs(other, doc))!).deadline > timeMs;
  };

  return (function* () {
    for (const types of [docTypes, connectionTypes]) types.sort(compareText);
    sink.header({ version, rulesVersion, rules, docTypes, connectionTypes });
    for (const doc of docs.scan()) {
      if (doc.deadline > timeMs) sink.doc(doc, doc.version);
      yield 0;
    }
    for (const connection of connections.scan()) {
      const [from, to] = [connection.from.record, connection.to.record];
      if (connection.deadline > timeMs && wasLive(from) && wasLive(to)) {
        sink.connection({ ...connection, from, to }, connection.version, connection.writtenAtMs);
      }
      yield connection.text.length;
    }
    for (const message of messages.scan()) {
      if (message.deadline > timeMs) sink.message(message);
      yield message.text.length;
    }
  })();
}

/** Adds documents to a graph that has just been loaded. A backup may come from anywhere. */
export class DocumentLoader implements DocumentSink {
  readonly #graph: GraphState;
  readonly #state = new DocumentState();

  constructor(graph: GraphState) {
    this.#graph = graph;
    graph.documents = this.#state;
  }

  header({ version, rulesVersion, rules, docTypes, connectionTypes }: DocumentsHeader): void {
    if (this.#state.version !== 0 || !Number.isSafeInteger(version) || !(rulesVersion <= version)) {
      throw impossible("the documents' header is repeated, or not valid");
    }
    Object.assign(this.#state, { version, rulesVersion, rules });
    for (const gtype of docTypes) this.#state.docs.internType(gtype);
    for (const gtype of connectionTypes) this.#state.connections.internType(gtype);
  }

  doc(ref: Ref, version: number): void {
    const { vertices, ports, timeMs } = this.#graph;
    const text = textOfVertex(this.#graph, ref);
    const isNext = follows(ref, this.#state.docs.byRef.last);
    if (!isNext || !this.#isVersion(version) || text === undefined || !isObject(text)) {
      throw impossible(`the document ${quoteRef(ref)} is repeated, or not valid`);
    }
    const deadline = ports.deadlineOf(vertices.findLive(vertexKeyOf(ref), timeMs));
    this.#state.storeDoc(undefined, { gtype: ref.gtype, gid: ref.gid, text, deadline }, version);
  }

  connection(write: ConnectionWrite, version: number, writtenAtMs: number): void {
    const { docs, connections } = this.#state;
    const [from, to] = [docs.find(write.from), docs.find(write.to)];
    const isSound =
      [write.weight, writtenAtMs].every(Number.isFinite) && this.#isContent(write, version);
    if (!from || !to || !isSound || !follows(write, connections.byRef.last)) {
      throw impossible(`the connection ${quoteRef(write)} is repeated, or not valid`);
    }
    connections.replace(
      undefined,
      this.#state.newConnection(write, [from.node, to.node], version, writtenAtMs),
    );
  }

  message(message: MessageRecord): void {
    const { messages } = this.#state;
    const count = messages.byChannel.size;
    const isSound = message.timeMs >= 0 && message.timeMs <= this.#graph.timeMs;
    if (isSound && this.#isContent(message, message.version)) messages.add(message, Infinity);
    if (messages.byChannel.size === count) {
      throw impossible("a stored message is repeated, or not valid");
    }
  }

  #isVersion(version: number): boolean {
    return version >= 1 && version <= this.#state.version;
  }

  #isContent({ text, deadline }: { text: string; deadline: number }, version: number): boolean {
    return deadline > this.#graph.timeMs && this.#isVersion(version) && isObject(text);
  }
}

function follows(ref: Ref, previous: Ref | undefined): boolean {
  return previous === undefined || compareRefs(previous, ref) < 0;
}

function isObject(text: string): boolean {
  try {
    return text.startsWith("{") && JSON.parse(text) !== null;
  } catch {
    return false;
  }
}

function impossible(problem: string): LanternError {
  return new LanternError("DATA_LOSS", problem);
}
