// A directed graph is kept in topological order. An edge that agrees with the order needs no search.
// One that does not is searched from both ends, among the vertices that lie between them, and the
// side that runs out first is moved past the other end. An undirected graph needs no order: the search
// costs as much as the smaller of the two trees that the edge would join.

import { firstCycle } from "../../algorithms/first-cycle.js";
import type { Edge } from "../elements.js";
import { CycleError, nameEdge } from "../graph-error.js";
import type { GraphView } from "../graph-view.js";
import type { GraphStorage } from "../storage/graph-storage.js";
import type { Guard } from "./guard.js";
import { OrderedList, Place } from "./ordered-list.js";
import { cycleClosedBy, searchBothWays } from "./two-way-search.js";

export class AcyclicGuard<K> implements Guard<K> {
  readonly #storage: GraphStorage<K>;
  readonly #directed: boolean;
  readonly #order = new OrderedList();
  /** A vertex has a place from its first edge at the latest. */
  readonly #places = new Map<K, Place>();

  constructor(storage: GraphStorage<K>, view: GraphView<K, unknown>) {
    this.#storage = storage;
    this.#directed = view.indexed.directed;
    const cycle = firstCycle(view.indexed, (vertex) => {
      this.#placeIfNew(view.key(vertex), this.#order.start);
    });
    if (cycle) throw new CycleError("the graph is not acyclic", view.keys(cycle.vertices));
  }

  /** When there is no such cycle, the order is left agreeing with the edge. */
  cycleClosedBy(tail: K, head: K): K[] | undefined {
    if (!this.#directed || tail === head) return cycleClosedBy(this.#storage, false, tail, head);
    const last = this.#places.get(tail);
    const first = this.#places.get(head);
    if (!last || !first || last.tag < first.tag) return undefined;
    const found = searchBothWays(this.#storage, true, head, tail, (key) => {
      const { tag } = this.#places.get(key)!;
      return first.tag <= tag && tag <= last.tag;
    });
    if (found.path) return found.path;
    const moving = found.reached.map((key) => this.#places.get(key)!).sort((a, b) => a.tag - b.tag);
    let anchor = found.forward ? last : first.previous;
    for (const place of moving) anchor = this.#order.putAfter(anchor, place);
    return undefined;
  }

  checkEdge(edge: Edge<K>): void {
    const cycle = this.cycleClosedBy(edge.tail, edge.head);
    if (cycle) throw new CycleError(`${nameEdge(edge)} would close a cycle`, cycle, edge);
  }

  edgeAdded({ tail, head }: Edge<K>): void {
    this.#placeIfNew(tail, this.#order.start);
    this.#placeIfNew(head, this.#order.end.previous);
  }

  vertexRemoved(key: K): void {
    const place = this.#places.get(key);
    if (place) this.#order.remove(place);
    this.#places.delete(key);
  }

  #placeIfNew(key: K, anchor: Place): void {
    if (!this.#directed || this.#places.has(key)) return;
    this.#places.set(key, this.#order.putAfter(anchor, new Place()));
  }
}
