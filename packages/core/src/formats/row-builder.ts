// Every format ends here: a reader finds the cells of a row, and this turns them into a vertex or an
// edge that the store will accept, or into a bad row. A cell is text, or whatever JSON held.
import { invalid, mustBe } from "../api/arguments.js";
import { parseDuration } from "../api/duration.js";
import type { Lifetime, ValueType } from "../api/types.js";
import { LanternError } from "../lantern-error.js";
import { quote } from "../quote.js";
import { Batches, type DetailedEdge, type DetailedVertex, type Fields } from "./batches.js";
import { looksNumeric, NumberReader } from "./cells/numbers.js";
import { TimeReader } from "./cells/times.js";
import { fromFileValue, parseBoolean } from "./cells/typed-values.js";
import type { Role } from "./columns.js";
import { MAX_EXPIRED_KEYS } from "./limits.js";
import { counted, type Place, type Reading } from "./reading.js";
import { checkEventTime, checkName, checkValue, isDeeperThan } from "./store-checks.js";

export interface Cells extends Partial<Record<Role, unknown>> {
  /** The fields that have no role. */
  rest?: Fields;
  undirected?: boolean;
  continues?: boolean;
}

/** What messages call the column in each role. */
export type ColumnNames = Partial<Record<Role, string>>;

export class RowBuilder {
  readonly batches: Batches;
  readonly numbers: NumberReader;
  readonly times: TimeReader;
  readonly #reading: Reading;
  readonly #isForStore: boolean;
  readonly #nowMs: number;
  readonly #ttlMs: number | undefined;
  readonly #tailPrefix: string;
  readonly #headPrefix: string;
  readonly #expiredKeys = new Set<string>();
  /** The role of the cell being read, which is the one to blame. */
  #role: Role = "tail";
  #unweightedRows = 0;

  constructor(reading: Reading) {
    const { ttl, nowMs = Date.now(), keyPrefix = "", tailPrefix, headPrefix } = reading.options;
    this.#reading = reading;
    this.batches = new Batches(reading.options.batchRows);
    this.#isForStore = reading.target === "store";
    this.numbers = new NumberReader(reading);
    this.times = new TimeReader(reading);
    this.#nowMs = nowMs;
    this.#ttlMs = ttl === undefined ? undefined : parseDuration(ttl, reading.option("ttl"));
    if (this.#ttlMs === 0) throw mustBe(reading.option("ttl"), "above 0", ttl);
    this.#tailPrefix = tailPrefix ?? keyPrefix;
    this.#headPrefix = headPrefix ?? keyPrefix;
  }

  addEdge(place: Place, cells: Cells, names: ColumnNames): void {
    let edge: DetailedEdge;
    try {
      edge = this.#edge(cells);
    } catch (error) {
      return this.#blame(place, names, error);
    }
    const { report, options, declared, isCatchingUp } = this.#reading;
    if (isCatchingUp) return;
    if (this.#hasExpired(edge) || this.#touchesExpired(edge)) return void report.expiredRows++;
    if (edge.weight === undefined && names.weight !== undefined) this.#unweightedRows++;
    const undirected = options.undirected ?? cells.undirected ?? declared.directed === false;
    if (undirected) report.undirected = true;
    if (!this.#isForStore) Object.assign(edge, { details: cells.rest, undirected });
    this.batches.addEdge(edge);
    report.edges++;
    if (undirected && this.#isForStore && edge.tail !== edge.head) {
      this.batches.addEdge({ ...edge, tail: edge.head, head: edge.tail });
      report.edges++;
    }
    this.batches.endRow(report.rows);
  }

  addVertex(place: Place, cells: Cells, names: ColumnNames): void {
    const prefix = this.#vertexPrefix();
    let vertex: DetailedVertex;
    let valueBytes = 0;
    try {
      vertex = this.#vertex(cells, prefix);
      // Another tool may have given an implied vertex a value, and so made it a real one.
      if ((vertex.value ?? null) !== null) delete vertex.implied;
      if (this.#isForStore) valueBytes = checkValue(vertex.value ?? null, vertex.type);
    } catch (error) {
      return this.#blame(place, names, error);
    }
    const { report } = this.#reading;
    if (this.#hasExpired(vertex)) {
      if (this.#expiredKeys.size < MAX_EXPIRED_KEYS) this.#expiredKeys.add(vertex.key);
      return void report.expiredRows++;
    }
    if (this.#expiredKeys.size > 0) this.#expiredKeys.delete(vertex.key);
    if (this.#reading.isCatchingUp) return;
    this.batches.addVertex(vertex, valueBytes);
    report.vertices++;
    this.batches.endRow(report.rows);
  }

  addHalfLife(place: Place, { label = "", halfLifeMs }: Fields): void {
    if (this.#reading.isCatchingUp) return;
    try {
      const name = label === "" ? "" : this.#name("label", label, "");
      if (typeof halfLifeMs !== "number" || !(halfLifeMs >= 1 && halfLifeMs < Infinity)) {
        throw mustBe("halfLifeMs", "a number, 1 or more", halfLifeMs);
      }
      this.batches.addHalfLife({ label: name, halfLifeMs });
    } catch (error) {
      return this.#blame(place, {}, error);
    }
    this.batches.endRow(this.#reading.report.rows);
  }

  finish(): void {
    const { report } = this.#reading;
    this.batches.seal(report.rows);
    if (this.#unweightedRows > 0) {
      this.#reading.note(
        `The weight is missing, and taken as 1, in ${counted(this.#unweightedRows, "row")}.`,
      );
    }
    const { resumeAfter = 0 } = this.#reading.options;
    if (resumeAfter > 0) {
      const rows = counted(Math.min(resumeAfter, report.rows), "row");
      this.#reading.note(`Left out as written by an earlier import: ${rows}.`);
    }
    if (report.expiredRows > 0) {
      this.#reading.note(`Left out as already expired: ${counted(report.expiredRows, "row")}.`);
    }
  }

  #edge(cells: Cells): DetailedEdge {
    const edge: DetailedEdge = {
      tail: this.#name("tail", cells.tail, this.#tailPrefix),
      head: this.#name("head", cells.head, this.#headPrefix),
    };
    this.#role = "weight";
    if (isGiven(cells.weight)) edge.weight = this.numbers.read(cells.weight);
    const label = isGiven(cells.label) ? cells.label : this.#reading.options.label;
    if (isGiven(label)) edge.label = this.#name("label", label, "");
    this.#role = "time";
    if (isGiven(cells.time))
      edge.eventTime = checkEventTime(this.times.read(cells.time), cells.time);
    if (cells.continues) edge.continues = true;
    this.#readLifetime(cells, edge);
    return edge;
  }

  #vertex(cells: Cells, prefix: string): DetailedVertex {
    const vertex: DetailedVertex = { key: this.#name("key", cells.key, prefix) };
    this.#readLifetime(cells, vertex);
    this.#role = "implied";
    if (isGiven(cells.implied)) {
      const implied = parseBoolean(cells.implied);
      if (implied === undefined) throw invalid(`${quote(cells.implied)} is not true or false`);
      if (implied) vertex.implied = true;
    }
    this.#role = "value";
    if (isGiven(cells.valueType)) {
      vertex.value = fromFileValue(cells.value, cells.valueType);
      vertex.type = cells.valueType as ValueType;
    } else if (cells.value !== undefined) {
      vertex.value = cells.value;
    }
    if (cells.rest === undefined) return vertex;
    if (!this.#isForStore) return { ...vertex, details: cells.rest };
    const value = vertex.value === undefined ? cells.rest : { ...cells.rest, value: cells.value };
    return { ...vertex, value, type: undefined };
  }

  /** A key or a label, as text. NetworkX writes a tuple as an array. */
  #name(role: Role, cell: unknown, prefix: string): string {
    this.#role = role;
    let name: string;
    if (typeof cell === "string") name = cell;
    else if (typeof cell === "number" || typeof cell === "boolean") name = String(cell);
    else if (Array.isArray(cell) && !isDeeperThan(cell, 8)) name = JSON.stringify(cell);
    else if (isGiven(cell)) throw mustBe(`the ${role}`, "text or a number", cell);
    else throw invalid(`the ${role} is missing`);
    if (name === "") throw invalid(`the ${role} is empty`);
    name = prefix + (this.#reading.options.normalize ? name.normalize("NFC") : name);
    if (this.#isForStore) checkName(role, name);
    return name;
  }

  #readLifetime({ ttl, ttlMs, expires }: Cells, row: Lifetime): void {
    if (isGiven(expires)) {
      this.#role = "expires";
      if (isGiven(ttl) || isGiven(ttlMs)) throw invalid("the row has both a TTL and a deadline");
      row.expiresAt = isNever(expires) ? null : this.times.read(expires);
    } else if (isGiven(ttl)) {
      row.ttlMs = this.#readTtl("ttl", ttl, 1000);
    } else if (isGiven(ttlMs)) {
      row.ttlMs = this.#readTtl("ttlMs", ttlMs, 1);
    } else if (this.#ttlMs !== undefined) {
      row.ttlMs = this.#ttlMs;
    }
  }

  #readTtl(role: Role, cell: unknown, unitMs: number): number {
    this.#role = role;
    if (isNever(cell)) return Infinity;
    const ttlMs =
      typeof cell === "string" && !looksNumeric(cell)
        ? parseDuration(cell, "the TTL")
        : Math.ceil(this.numbers.read(cell) * unitMs);
    if (ttlMs > 0) return ttlMs;
    throw mustBe("the TTL", 'above 0, or "never"', cell);
  }

  // Sent to a store, a past deadline would delete what is there.
  #hasExpired({ expiresAt }: Lifetime): boolean {
    return typeof expiresAt === "number" && expiresAt <= this.#nowMs;
  }

  #touchesExpired({ tail, head }: DetailedEdge): boolean {
    const keys = this.#expiredKeys;
    return keys.size > 0 && (keys.has(tail) || keys.has(head));
  }

  #vertexPrefix(): string {
    const reading = this.#reading;
    if (this.#tailPrefix === this.#headPrefix) return this.#tailPrefix;
    throw invalid(
      `the file lists vertices, which are neither tails nor heads: use ${reading.option("keyPrefix")} in place of ${reading.option("tailPrefix")} and ${reading.option("headPrefix")}`,
    );
  }

  #blame(place: Place, names: ColumnNames, error: unknown): void {
    if (!(error instanceof LanternError)) throw error;
    this.#reading.badRow(place, names[this.#role], error.message);
  }
}

function isGiven(cell: unknown): boolean {
  return cell !== undefined && cell !== null && cell !== "";
}

function isNever(cell: unknown): boolean {
  return typeof cell === "string" && cell.length === 5 && cell.toLowerCase() === "never";
}
