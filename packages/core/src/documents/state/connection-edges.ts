import { deleteEdge, writeEdge } from "../../store/apply-edge-commands.js";
import type { GraphState } from "../../store/graph-state.js";
import { UNKNOWN_LABEL } from "../../store/labels.js";
import type { EdgeKey } from "../../store/requests.js";
import { NONE } from "../../store/rows.js";
import type { ConnectionTable } from "./connection-table.js";
import type { ConnectionRecord, DocNode } from "./records.js";
import { vertexKeyOf } from "./refs.js";

type Ends = [tail: DocNode, head: DocNode];

/**
 * Keeps the graph's edges in step with the connections through one command. A new connection adds
 * a contribution. None can be taken back, so an edge that loses one is built again at the end.
 */
export class ConnectionEdges {
  readonly #graph: GraphState;
  readonly #connections: ConnectionTable;
  readonly #toRebuild = new Map<string, [...Ends, label: string]>();

  constructor(graph: GraphState, connections: ConnectionTable) {
    this.#graph = graph;
    this.#connections = connections;
  }

  /** Call it with a live connection, just before that is stored. */
  add(connection: ConnectionRecord): void {
    const { gtype } = connection;
    const { timeMs } = this.#graph;
    for (const [tail, head] of edgesOf(connection)) {
      if (this.#toRebuild.size > 0 && this.#toRebuild.has(nameOf(tail, head, gtype))) continue;
      // The first one takes the edge over from any graph writes.
      const key = keyOf(tail, head, gtype);
      const isNew = this.#graph.findLiveEdge(key, timeMs) === NONE;
      this.#contribute(
        key,
        connection,
        isNew || !this.#connections.makes(tail, head, gtype, timeMs),
      );
    }
  }

  /** Only for a live connection: a dead one's edge may since have been written by someone else. */
  remove(connection: ConnectionRecord): void {
    const { gtype } = connection;
    for (const [tail, head] of edgesOf(connection)) {
      this.#toRebuild.set(nameOf(tail, head, gtype), [tail, head, gtype]);
    }
  }

  finish(): void {
    for (const [tail, head, label] of this.#toRebuild.values()) {
      const key = keyOf(tail, head, label);
      let isFirst = true;
      for (const connection of this.#connections.making(tail, head, label, this.#graph.timeMs)) {
        this.#contribute(key, connection, isFirst);
        isFirst = false;
      }
      if (isFirst) deleteEdge(this.#graph, key);
    }
  }

  #contribute(
    { tail, head, label }: EdgeKey,
    connection: ConnectionRecord,
    isFirst: boolean,
  ): void {
    writeEdge(this.#graph, {
      kind: isFirst ? "putEdge" : "addEdge",
      tail,
      head,
      label,
      weight: connection.weight,
      deadline: connection.deadline,
      eventTimeMs: Math.max(connection.writtenAtMs, fadingStartMs(this.#graph, label)),
    });
  }
}

/** When the label's clock of halvings read 0, at its present pace. Nothing had faded before then. */
function fadingStartMs({ labels }: GraphState, label: string): number {
  const known = labels.find(label);
  const decay = known === UNKNOWN_LABEL ? undefined : labels.decayOf(known);
  if (decay === undefined || decay.halfLifeMs === Infinity) return -Infinity;
  return decay.sinceMs - decay.halvingsBefore * decay.halfLifeMs;
}

function edgesOf({ from, to, directed }: ConnectionRecord): Ends[] {
  const forwards: Ends = [from, to];
  return directed || from === to ? [forwards] : [forwards, [to, from]];
}

function keyOf(tail: DocNode, head: DocNode, label: string): EdgeKey {
  return { tail: vertexKeyOf(tail.record), head: vertexKeyOf(head.record), label };
}

function nameOf(tail: DocNode, head: DocNode, label: string): string {
  return `${tail.id} ${head.id} ${label}`;
}
