import { quote } from "../../quote.js";
import { isFields, type Fields } from "../batches.js";
import { isValueType } from "../cells/typed-values.js";
import {
  checkChoices,
  choseVertices,
  EDGE_ROLES,
  END_ROLES,
  namesRole,
  noKeyColumns,
  VERTEX_ROLES,
} from "../columns.js";
import type { Place, Reading } from "../reading.js";
import type { Cells, RowBuilder } from "../row-builder.js";
import { FieldRoles } from "./field-roles.js";

type Kind = "vertex" | "edge";
const MAX_REMEMBERED_SHAPES = 1000;

/** Reads rows that have named fields: JSON objects, and the attributes of GraphML and DOT. */
export class RecordReader {
  readonly #reading: Reading;
  readonly #builder: RowBuilder;
  readonly #roles: Record<Kind, FieldRoles>;
  readonly #kindOfShape = new Map<string, Kind | undefined>();

  /** In a document the structure gives the keys. In a plain list they are among the fields. */
  constructor(reading: Reading, builder: RowBuilder, keys: "among fields" | "given") {
    this.#reading = reading;
    this.#builder = builder;
    const isGiven = keys === "given";
    this.#roles = {
      vertex: new FieldRoles(isGiven ? VERTEX_ROLES : ["key", ...VERTEX_ROLES], reading),
      edge: new FieldRoles(isGiven ? EDGE_ROLES : [...END_ROLES, ...EDGE_ROLES], reading),
    };
  }

  /** Looks ahead, so that the first record is read as the later ones will be. */
  learn(kind: Kind, records: Fields[]): void {
    const roles = this.#roles[kind];
    roles.learn(records);
    const { weight, time, expires } = roles.columnNames;
    const texts = (name: string | undefined): string[] =>
      name === undefined
        ? []
        : records.map((record) => record[name]).filter((cell) => typeof cell === "string");
    for (const cell of texts(weight)) this.#builder.numbers.learn(cell);
    for (const cell of [...texts(time), ...texts(expires)]) this.#builder.times.learn(cell);
  }

  learnList(items: unknown[]): void {
    const records = items.filter(isFields);
    for (const kind of ["vertex", "edge"] as const) {
      this.learn(
        kind,
        records.filter((record) => this.#kindOf(record) === kind),
      );
    }
    const { tail, head } = this.#roles.edge.columnNames;
    const isReadable =
      (tail !== undefined && head !== undefined) || this.#roles.vertex.names.length > 0;
    if (records.length > 0 && !isReadable && !records.some(isHalfLife)) {
      throw noKeyColumns([...new Set(records.slice(0, 100).flatMap(Object.keys))], this.#reading);
    }
  }

  /** One item of a plain list, which may be a vertex, an edge or a half-life. */
  addItem(place: Place, item: unknown): void {
    if (Array.isArray(item)) return this.addTuple(place, item);
    if (!isFields(item))
      return this.#reading.badRow(place, undefined, `${quote(item)} is not an object`);
    const kind = this.#kindOf(item);
    if (kind === "edge") this.addEdge(place, item, {});
    else if (kind === "vertex") this.addVertex(place, item, {});
    else if (isHalfLife(item)) this.#builder.addHalfLife(place, item);
    else this.#reading.badRow(place, undefined, "the record has no key, and no tail and head");
  }

  /** `[tail, head]`, with a weight or, as NetworkX has it, an object of attributes. */
  addTuple(place: Place, tuple: unknown[]): void {
    const [tail, head, third] = tuple;
    const names = tuple.filter((cell) => typeof cell === "string");
    if (tuple.length > 3 || END_ROLES.every((role) => namesRole(names, role, {}))) {
      return this.#reading.badRow(
        place,
        undefined,
        "an array must be [tail, head] or [tail, head, weight]",
      );
    }
    this.addEdge(place, isFields(third) ? third : third === undefined ? {} : { weight: third }, {
      tail,
      head,
    });
  }

  addEdge(place: Place, fields: Fields, given: Cells): void {
    const roles = this.#roles.edge;
    roles.learn([fields]);
    const cells = Object.assign(roles.pick(fields, this.#reading.target === "graph"), given);
    if (fields.continues === true) cells.continues = true;
    if (typeof fields.undirected === "boolean") cells.undirected ??= fields.undirected;
    this.#builder.addEdge(place, cells, roles.columnNames);
  }

  addVertex(place: Place, fields: Fields, given: Cells): void {
    const { options, target } = this.#reading;
    const roles = this.#roles.vertex;
    // The store's own answers call the value's type `type`.
    const { type, ...others } = fields;
    const record =
      isValueType(type) && "implied" in fields ? { ...others, valueType: type } : fields;
    roles.learn([record]);
    const cells = Object.assign(roles.pick(record, options.value === undefined), given);
    if (target === "store" && isFields(cells.rest?.attributes)) {
      const { attributes, ...rest } = cells.rest;
      cells.rest = { ...attributes, ...rest };
    }
    this.#builder.addVertex(place, cells, roles.columnNames);
  }

  finish(): void {
    const { report } = this.#reading;
    const { vertex, edge } = this.#roles;
    report.columns = { ...report.columns, ...vertex.columnNames, ...edge.columnNames };
    if (this.#reading.target === "store") {
      report.ignoredColumns = edge.namesWithoutRole.filter(
        (name) => name !== "continues" && name !== "undirected",
      );
    }
    if (report.rows > 0)
      checkChoices([...new Set([...edge.names, ...vertex.names])], this.#reading);
  }

  #kindOf(record: Fields): Kind | undefined {
    const names = Object.keys(record);
    const shape = names.join("\0");
    if (this.#kindOfShape.has(shape)) return this.#kindOfShape.get(shape);
    const { options } = this.#reading;
    const ends = choseVertices(options)
      ? 0
      : END_ROLES.filter((role) => namesRole(names, role, options)).length;
    const isChosen = options.tail !== undefined || options.head !== undefined;
    // An edge with an id that has lost one end is still an edge.
    const isVertex =
      "key" in record ? ends < 2 : ends === 0 && !isChosen && namesRole(names, "key", options);
    const kind = isVertex ? "vertex" : ends > 0 ? "edge" : undefined;
    if (this.#kindOfShape.size < MAX_REMEMBERED_SHAPES) this.#kindOfShape.set(shape, kind);
    return kind;
  }
}

function isHalfLife(record: Fields): boolean {
  return "halfLifeMs" in record;
}
