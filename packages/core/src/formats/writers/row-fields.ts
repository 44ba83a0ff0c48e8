// What is written about a vertex or an edge beside its keys. The readers undo exactly this.
import { invalid } from "../../api/arguments.js";
import type { Lifetime } from "../../api/types.js";
import { ttlMsOf } from "../../api/write-requests.js";
import { plainText } from "../../graph/dot-syntax.js";
import { quote } from "../../quote.js";
import { isFields, type DetailedEdge, type DetailedVertex, type Fields } from "../batches.js";
import { timeText } from "../cells/times.js";
import { toFileValue, valueText } from "../cells/typed-values.js";
import { rankOf, VERTEX_ROLES } from "../columns.js";

/**
 * What a format's fields can hold. `"own"` keeps a value and attributes in fields of their own. The
 * others spread them out as other tools expect: as any JSON, as typed scalars, or as text.
 */
export type FieldStyle = "own" | "json" | "scalar" | "text";

export function vertexFields(vertex: DetailedVertex, style: FieldStyle): Fields {
  const fields = {
    ...valueFields(vertex, style),
    ...lifetimeFields(vertex),
    ...(vertex.implied && { implied: true }),
  };
  return withDetails(fields, vertex.details, style, vertex.key);
}

export function edgeFields(edge: DetailedEdge, style: FieldStyle): Fields {
  const fields: Fields = { weight: edge.weight ?? 1 };
  if (edge.label) fields.label = edge.label;
  Object.assign(fields, lifetimeFields(edge));
  if (edge.eventTime !== undefined) fields.eventTime = timeText(edge.eventTime);
  if (edge.continues) fields.continues = true;
  return withDetails(fields, edge.details, style, edge.tail);
}

export function lifetimeFields(row: Lifetime): { expires?: string; ttl?: string } {
  if (row.expiresAt !== undefined) return { expires: timeText(row.expiresAt) };
  const ttlMs = ttlMsOf(row);
  return ttlMs === undefined ? {} : { ttl: ttlMs === Infinity ? "never" : `${ttlMs}ms` };
}

function valueFields(
  { value: input, type, implied, details }: DetailedVertex,
  style: FieldStyle,
): Fields {
  if (input === undefined || (input === null && implied)) return {};
  const { value, valueType, isPlain } = toFileValue(input, type);
  if (details === undefined && isFields(value) && canSpread(value, style)) return value;
  if (holds(style, value)) return isPlain ? { value } : { value, valueType };
  return { value: valueText(value), valueType };
}

function holds(style: FieldStyle, value: unknown): boolean {
  if (style === "text") return typeof value === "string";
  return style !== "scalar" || typeof value !== "object";
}

function canSpread(value: Fields, style: FieldStyle): boolean {
  const entries = Object.entries(value);
  const isFree = (name: string): boolean =>
    /^[^\p{C}]+$/u.test(name) &&
    name !== "id" &&
    name !== "attributes" &&
    VERTEX_ROLES.every((role) => rankOf(name, role) < 0);
  return (
    style !== "own" &&
    entries.length > 0 &&
    entries.every(([name, part]) => isFree(name) && holds(style, part))
  );
}

function withDetails(
  fields: Fields,
  details: Fields | undefined,
  style: FieldStyle,
  key: string,
): Fields {
  if (details === undefined) return fields;
  if (style === "own") return { ...fields, ...details };
  const { attributes = {}, ...others } = details;
  const entries = [fields, others, attributes as Fields].flatMap((part) => Object.entries(part));
  const names = entries.map(([name]) => name);
  const clash = names.find((name, index) => names.indexOf(name) < index);
  if (clash !== undefined) throw nameClash(clash, key);
  return Object.fromEntries(
    entries.map(([name, value]) => [name, holds(style, value) ? value : plainText(value)]),
  );
}

export function nameClash(name: string, key: string): Error {
  return invalid(
    `at ${quote(key)}, this format needs the attribute name ${quote(name)} for itself: use json, jsonl or yaml`,
  );
}
