import { deleteVertices, putVertices } from "../../store/apply-vertex-commands.js";
import type { GraphState } from "../../store/graph-state.js";
import type { Ref } from "../types.js";
import { ABSENT, ANY_VERSION, type ConnectionWrite, type WriteRecords } from "./commands.js";
import { ConnectionEdges } from "./connection-edges.js";
import type { DocumentState } from "./document-state.js";
import type { RecordChanges } from "./host.js";
import { type AnyRecord, type Content, isLive } from "./records.js";
import { vertexKeyOf } from "./refs.js";

/** Whether all that the plan took for granted is still so. */
export function isCurrent(state: DocumentState, command: WriteRecords, timeMs: number): boolean {
  if (command.rulesVersion !== state.rulesVersion) return false;
  return command.assumptions.every((assumed) => {
    const table = assumed.kind === "document" ? state.docs : state.connections;
    const version = table.findLive(assumed, timeMs)?.version ?? ABSENT;
    return assumed.version === ANY_VERSION ? version !== ABSENT : version === assumed.version;
  });
}

/** The attributes that a live document's vertex holds. */
export function textOfVertex(graph: GraphState, ref: Ref): string | undefined {
  const value = graph.ports.valueAt(graph.vertices.findLive(vertexKeyOf(ref), graph.timeMs));
  const isJson =
    typeof value === "object" && value !== null && "type" in value && value.type === "json";
  return isJson ? value.value : undefined;
}

/** Applies one command that is current, and lists what it did in `changes` if that is given. */
export class RecordWriter {
  readonly #graph: GraphState;
  readonly #state: DocumentState;
  readonly #edges: ConnectionEdges;
  readonly #changes: RecordChanges | undefined;

  constructor(graph: GraphState, state: DocumentState, changes: RecordChanges | undefined) {
    this.#graph = graph;
    this.#state = state;
    this.#edges = new ConnectionEdges(graph, state.connections);
    this.#changes = changes;
  }

  write(command: WriteRecords): void {
    for (const ref of command.deletedDocs) this.#deleteDoc(ref);
    for (const doc of command.docs) this.#putDoc(doc);
    for (const ref of command.deletedConnections) this.#deleteConnection(ref);
    for (const connection of command.connections) this.#putConnection(connection);
    this.#edges.finish();
  }

  /** Its connections die with it at once, however many, and the sweep frees them. */
  #deleteDoc(ref: Ref): void {
    const { timeMs } = this.#graph;
    const doc = this.#state.docs.findLive(ref, timeMs);
    if (doc === undefined) return;
    if (this.#changes !== undefined) {
      for (const connection of this.#state.connections.allAt(doc.node)) {
        if (isLive(connection, timeMs)) this.#note(connection, true);
      }
      this.#note(doc, true);
    }
    deleteVertices(this.#graph, { kind: "deleteVertices", keys: [vertexKeyOf(ref)] });
    this.#state.storeDoc(doc, { ...doc, text: "{}", deadline: 0 }, doc.version);
  }

  #putDoc(content: Content): void {
    const [graph, state] = [this.#graph, this.#state];
    const { gtype, gid, deadline } = content;
    if (deadline <= graph.timeMs) return this.#deleteDoc(content);
    let before = state.docs.find(content);
    if (before !== undefined && !isLive(before, graph.timeMs)) {
      state.free(before, { units: Infinity });
      before = undefined;
    }
    putVertices(graph, {
      kind: "putVertices",
      keys: [vertexKeyOf(content)],
      values: [{ type: "json", value: content.text }],
      deadlines: [deadline],
      ifAbsent: false,
    });
    const text = textOfVertex(graph, content)!;
    const doc = state.storeDoc(before, { gtype, gid, text, deadline }, state.version);
    this.#note(doc, false);
  }

  #deleteConnection(ref: Ref): void {
    const connection = this.#state.connections.findLive(ref, this.#graph.timeMs);
    if (connection === undefined) return;
    this.#edges.remove(connection);
    this.#state.connections.replace(connection, undefined);
    this.#note(connection, true);
  }

  #putConnection(write: ConnectionWrite): void {
    const { timeMs } = this.#graph;
    const { docs, connections, version } = this.#state;
    const from = docs.findLive(write.from, timeMs);
    const to = docs.findLive(write.to, timeMs);
    if (!from || !to || write.deadline <= timeMs) return this.#deleteConnection(write);
    const before = connections.find(write);
    const after = this.#state.newConnection(write, [from.node, to.node], version, timeMs);
    if (before !== undefined && isLive(before, timeMs)) this.#edges.remove(before);
    this.#edges.add(after);
    connections.replace(before, after);
    this.#note(after, false);
  }

  #note(record: AnyRecord, isDeleted: boolean): void {
    this.#changes?.steps.push({ record, isDeleted });
  }
}
