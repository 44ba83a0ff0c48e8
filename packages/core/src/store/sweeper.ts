// Frees what has expired or been deleted, a bounded slice at a time.
//
// It goes by the time of the latest entry and not by the clock: an entry still on its way through
// the journal may renew something that readers already see as expired.
import type { Budget, Expiring } from "./deadline-index.js";
import type { GraphState } from "./graph-state.js";
import { IN, OUT, listOf } from "./port-table.js";

/** Taking a key out of the ordered index costs several times what freeing an edge does. */
const VERTEX_UNITS = 4;

export class Sweeper {
  readonly #graph: GraphState;
  readonly #contributions: Expiring;
  readonly #edges: Expiring;
  readonly #vertices: Expiring;

  constructor(graph: GraphState) {
    this.#graph = graph;
    this.#contributions = expiringContributions(graph);
    this.#edges = expiringEdges(graph);
    this.#vertices = expiringVertices(graph);
  }

  /** Nothing expires before this time. */
  get earliestDeadline(): number {
    const { edges, vertices } = this.#graph;
    return Math.min(
      edges.trees.deadlines.earliest,
      edges.deadlines.earliest,
      vertices.deadlines.earliest,
    );
  }

  /** False only if everything in memory is live at `timeMs`. */
  hasWorkAt(timeMs: number): boolean {
    const { edges, vertices, documents } = this.#graph;
    if (documents !== undefined && documents.earliestDeadline <= timeMs) return true;
    return this.earliestDeadline <= timeMs || vertices.dead.length > 0 || edges.trees.hasDiscarded;
  }

  /** Returns whether work remains. */
  sweep(units: number): boolean {
    const { edges, vertices, timeMs } = this.#graph;
    const budget = { units };
    // Discarded trees come first, so that every contribution found due belongs to an edge. Edges
    // come before vertices, so that an edge which expires with its implied vertices is reported.
    edges.trees.freeDiscarded(budget);
    edges.trees.deadlines.expire(timeMs, this.#contributions, budget);
    edges.deadlines.expire(timeMs, this.#edges, budget);
    // The dead are freed before more join them, or their list would grow long enough to pause.
    this.#freeDeadVertices(budget);
    vertices.deadlines.expire(timeMs, this.#vertices, budget);
    this.#freeDeadVertices(budget);
    this.#graph.documents?.sweep(timeMs, budget);
    return this.hasWorkAt(timeMs);
  }

  #freeDeadVertices(budget: Budget): void {
    const { ports, lists, edges } = this.#graph;
    const { dead } = this.#graph.vertices;
    for (; budget.units > 0 && dead.length > 0; budget.units--) {
      const vertex = dead[dead.length - 1];
      // A labelled port closes with its last edge, so one that is still chained has some.
      const port = ports.nextPort(vertex) || vertex;
      const list = listOf(port, ports.countOf(listOf(port, OUT)) > 0 ? OUT : IN);
      const count = ports.countOf(list);
      if (count > 0) edges.remove(lists.edgeAt(list, count - 1));
      else ports.close(dead.pop()!);
    }
  }
}

function expiringContributions(graph: GraphState): Expiring {
  const { nodes } = graph.edges.trees;
  return {
    deadlineOf: (node) => nodes.deadlineOf(node) || Infinity,
    expire: (node, budget) => graph.edges.trim(nodes.edgeOf(node), graph.timeMs, budget),
  };
}

function expiringEdges({ edges, edgeTable, ports, hooks }: GraphState): Expiring {
  const outlivedBy = (edge: number, port: number): boolean =>
    ports.deadlineOf(ports.vertexOf(port)) >= edgeTable.deadlineOf(edge);
  return {
    deadlineOf(edge): number {
      const deadline = edgeTable.deadlineOf(edge);
      return deadline > 0 ? deadline : Infinity;
    },
    expire(edge, budget): void {
      if (
        hooks.observer &&
        outlivedBy(edge, edgeTable.tailOf(edge)) &&
        outlivedBy(edge, edgeTable.headOf(edge))
      ) {
        hooks.observer.edgeChanged("expire", edge, NaN);
      }
      edges.remove(edge);
      budget.units--;
    },
  };
}

function expiringVertices({ vertices, ports }: GraphState): Expiring {
  return {
    deadlineOf: (vertex) => ports.deadlineOf(vertex) || Infinity,
    expire(vertex, budget): void {
      vertices.remove(vertex, "expire");
      budget.units -= VERTEX_UNITS;
    },
  };
}
