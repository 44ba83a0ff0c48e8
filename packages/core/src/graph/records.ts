// Turns what a user passes into the records that storage keeps, or refuses it.

import { quote } from "../quote.js";
import { checkFields, isRecord } from "./check-fields.js";
import {
  NO_ATTRIBUTES,
  type Attributes,
  type Edge,
  type EdgeProperties,
  type ElementFilter,
  type Vertex,
  type VertexProperties,
} from "./elements.js";
import { badArgument, edgeError, vertexError } from "./graph-error.js";

type Properties = VertexProperties & EdgeProperties;
type Draft = { -readonly [Field in keyof Properties]: Properties[Field] };

// A record that was read can be passed back as properties, so its identifying fields are let through.
const VERTEX_FIELDS = ["value", "weight", "type", "attributes", "side", "key"];
const EDGE_FIELDS = ["weight", "value", "type", "attributes", "key", "id", "tail", "head"];

export function vertexRecord<K, V>(key: K, properties: VertexProperties<V>): Vertex<K, V> {
  checkKey(key);
  const vertex = { key, attributes: NO_ATTRIBUTES };
  const problem = copyProperties(properties, VERTEX_FIELDS, vertex as Draft);
  if (problem !== undefined) throw vertexError("INVALID_ARGUMENT", key, problem);
  return vertex;
}

export function edgeRecord<K, E>(
  id: number,
  tail: K,
  head: K,
  properties: EdgeProperties<E>,
): Edge<K, E> {
  checkKey(tail);
  checkKey(head);
  const edge: Edge<K, E> = { id, tail, head, weight: 1, attributes: NO_ATTRIBUTES };
  const problem = copyProperties(properties, EDGE_FIELDS, edge);
  if (problem !== undefined) throw edgeError("INVALID_ARGUMENT", edge, problem);
  const { key } = properties;
  if (key === undefined) return edge;
  if (typeof key === "string") return { ...edge, key };
  throw edgeError("INVALID_ARGUMENT", edge, `needs a string as its key, not ${quote(key)}`);
}

/** Lays changes over a record. Attributes are laid over attributes, one by one. */
export function withChanges<P extends { attributes?: Attributes }>(record: P, changes: P): P {
  if (!isRecord(changes)) throw badArgument("the changes", "an object", changes);
  const { attributes } = changes;
  if (!isRecord(attributes)) return { ...record, ...changes };
  return { ...record, ...changes, attributes: { ...record.attributes, ...attributes } };
}

export function selectRecords<R extends { type?: string; attributes: Attributes }>(
  records: Iterable<R>,
  filter: ElementFilter = {},
): R[] {
  checkFields("the filter", filter, ["type", "attributes"]);
  const wanted = Object.entries(filter.attributes ?? {});
  const selected: R[] = [];
  for (const record of records) {
    const { type, attributes } = record;
    if (filter.type !== undefined && type !== filter.type) continue;
    if (wanted.every(([name, value]) => attributes[name] === value)) selected.push(record);
  }
  return selected;
}

function checkKey(key: unknown): void {
  if (key === undefined || Number.isNaN(key)) throw badArgument("a vertex key", "a value", key);
}

/** Returns what is wrong with the properties, if anything is. */
function copyProperties(from: Properties, fields: string[], to: Draft): string | undefined {
  if (!isRecord(from)) return `needs an object as its properties, not ${quote(from)}`;
  for (const field in from) {
    if (!fields.includes(field)) return `has no property ${quote(field)}; put it in attributes`;
  }
  const { weight, value, type, attributes, side } = from;
  if (weight !== undefined) {
    if (!Number.isFinite(weight)) return `needs a finite weight, not ${quote(weight)}`;
    to.weight = weight;
  }
  if (value !== undefined) to.value = value;
  if (type !== undefined) {
    if (typeof type !== "string") return `needs a string as its type, not ${quote(type)}`;
    to.type = type;
  }
  if (side !== undefined) {
    if (side !== "left" && side !== "right") return `has no side ${quote(side)}: use left or right`;
    to.side = side;
  }
  if (attributes !== undefined && attributes !== NO_ATTRIBUTES) {
    if (!isRecord(attributes)) return `needs a plain object as its attributes`;
    const entries = Object.entries(attributes).filter((entry) => entry[1] !== undefined);
    if (entries.length > 0) to.attributes = Object.freeze(Object.fromEntries(entries));
  }
  return undefined;
}
