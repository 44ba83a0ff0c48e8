// Turns requests into commands. Everything that can refuse a write happens here, before the
// journal, so that a write of many items is applied whole or not at all.
import { inItem, invalid, mustBe } from "../api/arguments.js";
import { findTrespass, refusal } from "../documents/state/guard.js";
import { LanternError } from "../lantern-error.js";
import {
  MAX_TIME_MS,
  MIN_TIME_MS,
  checkEdgeKey,
  checkItemCount,
  checkKey,
  checkKeys,
  checkLabel,
  checkValue,
} from "./checks.js";
import type * as commands from "./commands.js";
import { cell } from "./commands.js";
import type { GraphState } from "./graph-state.js";
import { UNKNOWN_LABEL } from "./labels.js";
import type { Limits } from "./limits.js";
import type { KeyList } from "./packed-keys.js";
import type {
  EdgeColumns,
  EdgeKey,
  EdgeWrite,
  RenewEdgeRequest,
  RenewVertexRequest,
  VertexWrite,
} from "./requests.js";

/** Well inside what a `Map` and a 32-bit row number can hold, whatever is already in the journal. */
const MAX_LABELS = 1_000_000;
const MAX_ROWS = 1_000_000_000;

interface PlanningContext {
  readonly graph: GraphState;
  readonly limits: Limits;
  readonly defaultTtlMs: number;
  readonly checkGrowth: (() => void) | undefined;
  now(): number;
}

export class Planner {
  readonly #store: PlanningContext;

  constructor(store: PlanningContext) {
    this.#store = store;
  }

  putVertex(write: VertexWrite, ifAbsent: boolean = false): commands.PutVertices {
    const command = this.#startPut(1, ifAbsent);
    this.#addVertex(command, write, this.#store.now());
    return this.#allowed(command);
  }

  putVertices(writes: VertexWrite[]): commands.PutVertices {
    const command = this.#startPut(writes.length, false);
    const nowMs = this.#store.now();
    try {
      for (const write of writes) this.#addVertex(command, write, nowMs);
    } catch (error) {
      throw inItem(command.keys.length, error);
    }
    return this.#allowed(command);
  }

  renewVertex({ key, ttlMs, expiresAtMs }: RenewVertexRequest): commands.RenewVertex {
    checkKey("key", key, this.#store.limits);
    return this.#allowed({
      kind: "renewVertex",
      key,
      deadline: this.#deadline(ttlMs, expiresAtMs, this.#store.now()),
    });
  }

  deleteVertices(keys: string[]): commands.DeleteVertices {
    checkItemCount("keys", keys.length, this.#store.limits);
    checkKeys("key", keys, this.#store.limits);
    return this.#allowed({ kind: "deleteVertices", keys });
  }

  writeEdge(kind: "addEdge" | "putEdge", write: EdgeWrite): commands.WriteEdge {
    const { tail, head, label } = write;
    checkEdgeKey(write, this.#store.limits);
    this.#checkRoom(label);
    return this.#allowed({
      kind,
      tail,
      head,
      label,
      weight: checkedWeight(write.weight ?? 1),
      deadline: this.#deadline(write.ttlMs, write.expiresAtMs, this.#store.now()),
      eventTimeMs: checkedEventTime(write.eventTimeMs),
    });
  }

  writeEdges(kind: "addEdges" | "putEdges", columns: EdgeColumns): commands.WriteEdges {
    const { tails, heads } = columns;
    const { limits } = this.#store;
    checkColumnLengths(columns, limits);
    const labelNames = columns.labels.length === 0 ? [""] : columns.labelNames;
    const keys = checkedKeys(columns, limits);
    for (const label of labelNames) {
      checkLabel("label", label, limits);
      this.#checkRoom(label);
    }
    checkPositions("tails", tails, "keys", keys.length);
    checkPositions("heads", heads, "keys", keys.length);
    checkPositions("labels", columns.labels, "labelNames", labelNames.length);

    const nowMs = this.#store.now();
    const { ttlMs, expiresAtMs, eventTimeMs, weights } = columns;
    return this.#allowed({
      kind,
      keys,
      tails,
      heads,
      weights:
        weights.length > 0 && areAllPlain(weights)
          ? weights
          : eachRow(weights.length, (row) => checkedWeight(weights[row] ?? 1)),
      labels: columns.labels.length === 0 ? [0] : columns.labels,
      labelNames,
      deadlines: eachRow(Math.max(ttlMs.length, expiresAtMs.length), (row) =>
        this.#deadline(optionalCell(ttlMs, row), optionalCell(expiresAtMs, row), nowMs),
      ),
      eventTimesMs: eachRow(eventTimeMs.length, (row) =>
        checkedEventTime(optionalCell(eventTimeMs, row)),
      ),
    });
  }

  renewEdge(request: RenewEdgeRequest): commands.RenewEdge {
    const { tail, head, label, ttlMs, expiresAtMs } = request;
    checkEdgeKey(request, this.#store.limits);
    const deadline = this.#deadline(ttlMs, expiresAtMs, this.#store.now());
    return this.#allowed({ kind: "renewEdge", tail, head, label, deadline });
  }

  deleteEdge(key: EdgeKey): commands.DeleteEdge {
    checkEdgeKey(key, this.#store.limits);
    return this.#allowed({ kind: "deleteEdge", tail: key.tail, head: key.head, label: key.label });
  }

  setHalfLife(label: string, halfLifeMs: number): commands.SetHalfLife {
    checkLabel("label", label, this.#store.limits);
    if (!(halfLifeMs >= 1)) throw mustBe("a half-life", "1 ms or more", halfLifeMs);
    this.#checkRoom(label);
    return { kind: "setHalfLife", label, halfLifeMs };
  }

  #allowed<C extends commands.Command>(command: C): C {
    const { documents } = this.#store.graph;
    const trespass = documents && findTrespass(documents, command, this.#store.now());
    if (trespass) throw refusal(trespass);
    return command;
  }

  #startPut(count: number, ifAbsent: boolean): commands.PutVertices {
    checkItemCount("vertices", count, this.#store.limits);
    this.#checkRoom("");
    return { kind: "putVertices", keys: [], values: [], deadlines: [], ifAbsent };
  }

  #addVertex(command: commands.PutVertices, write: VertexWrite, nowMs: number): void {
    checkKey("key", write.key, this.#store.limits);
    checkValue(write.value, this.#store.limits);
    if (write.implied && write.value !== null) throw invalid("an implied vertex has no value");
    command.deadlines.push(this.#deadline(write.ttlMs, write.expiresAtMs, nowMs));
    command.values.push(write.implied ? undefined : write.value);
    command.keys.push(write.key);
  }

  /** Whole milliseconds, with 0 for any time long past and `Infinity` for any after the year 9999. */
  #deadline(ttlMs: number | undefined, expiresAtMs: number | undefined, nowMs: number): number {
    if (ttlMs !== undefined && expiresAtMs !== undefined) {
      throw invalid("give a TTL or a time to expire at, not both");
    }
    if (ttlMs !== undefined && !(ttlMs >= 0)) throw mustBe("a TTL", "0 ms or more", ttlMs);
    if (Number.isNaN(expiresAtMs)) throw mustBe("expiresAtMs", "a time", expiresAtMs);
    const deadline = Math.ceil(expiresAtMs ?? nowMs + (ttlMs ?? this.#store.defaultTtlMs));
    return deadline > MAX_TIME_MS ? Infinity : Math.max(0, deadline);
  }

  #checkRoom(label: string): void {
    this.#store.checkGrowth?.();
    const { labels, ports, edgeTable, edges } = this.#store.graph;
    if (labels.count >= MAX_LABELS && labels.find(label) === UNKNOWN_LABEL) {
      throw new LanternError("RESOURCE_EXHAUSTED", `a store holds at most ${MAX_LABELS} labels`);
    }
    if (Math.max(ports.count, edgeTable.count, edges.trees.nodes.count) >= MAX_ROWS) {
      const problem = `a store holds at most ${MAX_ROWS} each of vertices, edges and contributions`;
      throw new LanternError("RESOURCE_EXHAUSTED", problem);
    }
  }
}

function checkedKeys(columns: EdgeColumns, limits: Limits): KeyList {
  const packed = columns.packedKeys;
  if (packed !== undefined && packed.longest <= limits.maxKeyBytes) return packed;
  checkKeys("a tail or head", columns.keys, limits);
  return columns.keys;
}

function checkedWeight(weight: number): number {
  if (!Number.isFinite(weight)) throw mustBe("weight", "a finite number", weight);
  // Turns -0 into 0, which is what it would become on the wire.
  return weight + 0;
}

/** Whether a column is its own checked copy. */
function areAllPlain(weights: number[]): boolean {
  for (let row = 0; row < weights.length; row++) {
    if (!Number.isFinite(weights[row]) || Object.is(weights[row], -0)) return false;
  }
  return true;
}

function checkedEventTime(timeMs: number | undefined): number {
  if (timeMs === undefined) return NaN;
  if (timeMs >= MIN_TIME_MS && timeMs <= MAX_TIME_MS) return timeMs;
  throw mustBe("an event time", "in the years 1 to 9999", timeMs);
}

function checkColumnLengths(columns: EdgeColumns, limits: Limits): void {
  const count = columns.tails.length;
  checkItemCount("edges", count, limits);
  if (columns.heads.length !== count) {
    throw invalid(`there are ${count} tails but ${columns.heads.length} heads`);
  }
  for (const name of ["weights", "labels", "ttlMs", "expiresAtMs", "eventTimeMs"] as const) {
    const { length } = columns[name];
    if (length > 1 && length !== count) {
      throw invalid(
        `${name} has ${length} rows for ${count} edges: give one each, one in all, or none`,
      );
    }
  }
}

function checkPositions(name: string, positions: number[], listName: string, length: number): void {
  for (let row = 0; row < positions.length; row++) {
    if (positions[row] >= length) {
      throw invalid(
        `${name}[${row}] is ${positions[row]}, but there are only ${length} ${listName}`,
      );
    }
  }
}

function optionalCell(column: number[], row: number): number | undefined {
  const value = column.length === 0 ? NaN : cell(column, row);
  return Number.isNaN(value) ? undefined : value;
}

/** Builds a command's column, which has at least one row. */
function eachRow(count: number, valueAt: (row: number) => number): number[] {
  const column: number[] = [];
  try {
    do column.push(valueAt(column.length));
    while (column.length < count);
  } catch (error) {
    throw count > 1 ? inItem(column.length, error) : error;
  }
  return column;
}
