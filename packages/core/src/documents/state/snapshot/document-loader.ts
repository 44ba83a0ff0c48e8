import { LanternError } from "../../../lantern-error.js";
import type { GraphState } from "../../../store/graph-state.js";
import type { Ref } from "../../types.js";
import type { ConnectionWrite } from "../commands.js";
import { DocumentState } from "../document-state.js";
import type { MessageRecord } from "../message-log.js";
import { compareRefs, quoteRef, vertexKeyOf } from "../refs.js";
import { textOfVertex } from "../write-records.js";
import type { DocumentsHeader, DocumentSink } from "./document-sink.js";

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
