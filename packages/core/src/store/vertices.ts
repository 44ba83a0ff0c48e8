// The life of a vertex and of its ports.
//
// A vertex is hidden once its deadline passes. Removing it takes its key out of the indexes and
// marks its row dead, at once and whatever its degree; the sweep then frees its edges a slice at a
// time, and the row last. Until then those edges lead to a dead row, which every read checks. A key
// that returns gets a new row, so its old edges do not.
import { DeadlineIndex } from "./deadline-index.js";
import { detach } from "./detach.js";
import { hashPair } from "./hash.js";
import type { Hooks } from "./hooks.js";
import { IdTable } from "./id-table.js";
import { KeyIndex } from "./key-index.js";
import { KeyOrder } from "./key-order.js";
import { type Labels, UNLABELLED } from "./labels.js";
import type { KeyList } from "./packed-keys.js";
import { IN, OUT, type PortTable, listOf } from "./port-table.js";
import { NONE } from "./rows.js";
import { type StoredValue, isTagged, sizeOfStored } from "./stored-value.js";

export class Vertices {
  readonly deadlines = new DeadlineIndex();
  readonly order: KeyOrder;
  /** Removed vertices whose edges and rows are still to be freed. */
  readonly dead: number[] = [];
  /** The size of all keys and values, taking a character as a byte. */
  contentBytes = 0;
  /** No vertex has ever had a larger key and value together. */
  largestBytes = 0;
  readonly #ports: PortTable;
  readonly #labels: Labels;
  readonly #hooks: Hooks;
  readonly #byKey: KeyIndex;
  readonly #portsByLabel = new IdTable();

  constructor(ports: PortTable, labels: Labels, hooks: Hooks) {
    this.#ports = ports;
    this.#labels = labels;
    this.#hooks = hooks;
    this.#byKey = new KeyIndex(ports);
    this.order = new KeyOrder(ports);
  }

  get count(): number {
    return this.#byKey.count;
  }

  /** The vertex with this key if it is live at `timeMs`, or NONE. */
  findLive(key: string, timeMs: number): number {
    const vertex = this.#byKey.find(key);
    return vertex !== NONE && this.#ports.deadlineOf(vertex) > timeMs ? vertex : NONE;
  }

  /** `findLive` for at most MAX_FOUND keys, from `start` up to `end`, into the same places. */
  findEachLive(keys: KeyList, start: number, end: number, timeMs: number, found: Int32Array): void {
    this.#byKey.findEach(keys, start, end, found);
    for (let at = start; at < end; at++) {
      if (found[at] !== NONE && this.#ports.deadlineOf(found[at]) <= timeMs) found[at] = NONE;
    }
  }

  /** Like `findLive`, but makes way for a new vertex by removing one that has expired. */
  findForWrite(key: string, timeMs: number): number {
    const vertex = this.#byKey.find(key);
    if (vertex === NONE || this.#ports.deadlineOf(vertex) > timeMs) return vertex;
    this.remove(vertex, "expire");
    return NONE;
  }

  /** Makes an implied vertex. The key must be free. */
  create(givenKey: string, deadline: number): number {
    const key = detach(givenKey);
    const vertex = this.#byKey.add(key);
    this.setDeadline(vertex, deadline);
    this.order.insert(key, vertex);
    this.contentBytes += key.length;
    this.largestBytes = Math.max(this.largestBytes, key.length);
    return vertex;
  }

  setDeadline(vertex: number, deadline: number): void {
    this.#hooks.barrier?.beforeVertexChange(vertex);
    const before = this.#ports.deadlineOf(vertex);
    this.#ports.setDeadline(vertex, deadline);
    if (before === 0 || deadline < before) this.deadlines.note(vertex, deadline);
  }

  /** `undefined` makes the vertex an implied one. */
  setValue(vertex: number, value: StoredValue | undefined): void {
    this.#hooks.barrier?.beforeVertexChange(vertex);
    const sizeBefore = this.sizeOf(vertex);
    this.#ports.setValue(vertex, value === undefined ? value : detachValue(value));
    const size = this.sizeOf(vertex);
    this.contentBytes += size - sizeBefore;
    this.largestBytes = Math.max(this.largestBytes, size);
  }

  sizeOf(vertex: number): number {
    return this.#ports.keyOf(vertex).length + sizeOfStored(this.#ports.valueAt(vertex) ?? null);
  }

  remove(vertex: number, reason: "delete" | "expire"): void {
    this.#hooks.observer?.vertexChanged(reason, vertex);
    this.setValue(vertex, undefined);
    const key = this.#ports.keyOf(vertex);
    this.#byKey.remove(vertex);
    this.order.remove(key, vertex);
    this.contentBytes -= key.length;
    this.#ports.setDeadline(vertex, 0);
    this.dead.push(vertex);
  }

  /** A vertex's port for a label, or NONE if it has no such edges. */
  findPort(vertex: number, label: number): number {
    if (label === UNLABELLED) return vertex;
    const ports = this.#ports;
    const table = this.#portsByLabel;
    const hash = hashPair(vertex, label);
    for (let port = table.first(hash); port !== NONE; port = table.next(hash)) {
      if (ports.vertexOf(port) === vertex && ports.labelOf(port) === label) return port;
    }
    return NONE;
  }

  /** The caller must go on to link an edge to it. */
  openPort(vertex: number, label: number): number {
    return this.findPort(vertex, label) || this.#addPort(vertex, label);
  }

  #addPort(vertex: number, label: number): number {
    const port = this.#ports.openPort(vertex, label);
    this.#ports.chain(vertex, port);
    this.#portsByLabel.insert(hashPair(vertex, label), port);
    this.#labels.retain(label);
    return port;
  }

  closePortIfUnused(port: number): void {
    const ports = this.#ports;
    const label = ports.labelOf(port);
    if (label === UNLABELLED) return;
    if (ports.countOf(listOf(port, OUT)) > 0 || ports.countOf(listOf(port, IN)) > 0) return;
    this.#portsByLabel.remove(hashPair(ports.vertexOf(port), label), port);
    ports.unchain(port);
    ports.close(port);
    this.#labels.release(label);
  }
}

function detachValue(value: StoredValue): StoredValue {
  if (typeof value === "string") return detach(value);
  return isTagged(value) && value.type === "json"
    ? { type: "json", value: detach(value.value) }
    : value;
}
