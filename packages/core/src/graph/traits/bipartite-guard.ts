// Vertices that edges tie together form a group, in which each knows which way it faces; joining two
// groups turns the smaller round if need be. Pinned vertices are tied to one extra member that stands
// on the left. Ties cannot be undone, so after a removal the groups may say too much: what they allow
// is still right, and before they refuse anything they are built again.

import type { Edge, Vertex } from "../elements.js";
import { edgeError, vertexError } from "../graph-error.js";
import type { GraphStorage } from "../storage/graph-storage.js";
import type { Guard } from "./guard.js";

export class BipartiteGuard<K> implements Guard<K> {
  readonly #storage: GraphStorage<K>;
  #sides: Sides<K>;
  #removals = 0;

  constructor(storage: GraphStorage<K>) {
    this.#storage = storage;
    this.#sides = new Sides(storage);
  }

  checkEdge(edge: Edge<K>): void {
    if (this.#removals > 0 && !this.#sides.allowsEdge(edge)) this.#rebuild();
    this.#sides.checkEdge(edge);
  }

  edgeAdded(edge: Edge<K>): void {
    this.#sides.addEdge(edge);
  }

  checkVertex(vertex: Vertex<K>): void {
    const pinned = this.#storage.vertex(vertex.key)?.side;
    if (pinned !== undefined && pinned !== vertex.side) this.#removals++;
    if (this.#sides.allowsPin(vertex)) return;
    if (this.#removals > 0 && new Sides(this.#storage, vertex.key).allowsPin(vertex)) return;
    const problem = `cannot be on the ${vertex.side}, given its edges`;
    throw vertexError("FAILED_PRECONDITION", vertex.key, problem);
  }

  vertexPut(vertex: Vertex<K>): void {
    if (this.#sides.allowsPin(vertex)) this.#sides.pin(vertex);
    else this.#rebuild();
  }

  edgeRemoved(): void {
    if (++this.#removals > this.#storage.vertexCount + this.#storage.edgeCount) this.#rebuild();
  }

  vertexRemoved(key: K): void {
    this.#sides.members.delete(key);
    this.edgeRemoved();
  }

  #rebuild(): void {
    this.#sides = new Sides(this.#storage);
    this.#removals = 0;
  }
}

class Sides<K> {
  readonly members = new Map<K, Member>();
  readonly #left = new Member();

  constructor(storage: GraphStorage<K>, unpinned?: K) {
    for (const vertex of storage.vertices()) if (vertex.key !== unpinned) this.pin(vertex);
    for (const edge of storage.edges()) {
      this.checkEdge(edge);
      this.addEdge(edge);
    }
  }

  allowsEdge({ tail, head }: Edge<K>): boolean {
    return tail !== head && this.members.get(tail)?.isOpposite(this.members.get(head)) !== false;
  }

  checkEdge(edge: Edge<K>): void {
    if (this.allowsEdge(edge)) return;
    throw edgeError("FAILED_PRECONDITION", edge, "joins two vertices of the same side");
  }

  addEdge({ tail, head }: Edge<K>): void {
    this.#member(tail).tie(this.#member(head), true);
  }

  allowsPin({ key, side }: Vertex<K>): boolean {
    return side === undefined || this.#left.isOpposite(this.members.get(key)) !== (side === "left");
  }

  pin({ key, side }: Vertex<K>): void {
    if (side !== undefined) this.#left.tie(this.#member(key), side === "right");
  }

  #member(key: K): Member {
    if (!this.members.has(key)) this.members.set(key, new Member());
    return this.members.get(key)!;
  }
}

class Member {
  #group: Member[] = [this];
  #facing = false;

  /** Undefined when nothing ties the two together. */
  isOpposite(other: Member | undefined): boolean | undefined {
    return other && this.#group === other.#group ? this.#facing !== other.#facing : undefined;
  }

  tie(other: Member, opposite: boolean): void {
    if (this.#group === other.#group) return;
    if (this.#group.length > other.#group.length) return other.tie(this, opposite);
    const turns = (this.#facing !== other.#facing) !== opposite;
    for (const member of this.#group) {
      member.#facing = member.#facing !== turns;
      (member.#group = other.#group).push(member);
    }
  }
}
