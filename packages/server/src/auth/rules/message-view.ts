// A message as an authorizer sees it: a complete map, with the names that the .proto file has.
import { type DescField, type DescMessage, ScalarType } from "@bufbuild/protobuf";

export type Fields = Record<string, unknown>;
type View = (value: unknown) => unknown;

export interface FieldReader {
  readonly name: string;
  /** The one property of a message that `read` looks at. */
  readonly property: string;
  readonly read: (message: Fields) => unknown;
}

const readers = new Map<DescMessage, FieldReader[]>();

/**
 * They take what either of our decoders makes, or what a handler returns. A field that was not set
 * has its default, unless it is optional or a message, and then it is absent. Whole numbers are CEL
 * ints, enums their names, a Struct a map (empty if it was not set), and a Timestamp a timestamp.
 */
export function fieldReadersOf(schema: DescMessage): FieldReader[] {
  let known = readers.get(schema);
  if (known === undefined) {
    known = schema.fields.map((field) => {
      const property = (field.oneof ?? field).localName;
      return { name: field.name, property, read: readerOf(field) };
    });
    readers.set(schema, known);
  }
  return known;
}

function messageView(schema: DescMessage, message: Fields): Fields {
  const view: Fields = {};
  for (const { name, read } of fieldReadersOf(schema)) view[name] = read(message);
  return view;
}

function readerOf(field: DescField): (message: Fields) => unknown {
  const { localName, oneof } = field;
  const view = itemViewOf(field);
  if (oneof !== undefined) {
    return (message) => {
      const chosen = message[oneof.localName] as { case?: string; value?: unknown } | undefined;
      return chosen?.case === localName ? view(chosen.value) : undefined;
    };
  }
  if (field.fieldKind === "list") {
    return (message) => {
      const items = (message[localName] ?? []) as ArrayLike<unknown>;
      // `Array.from` is several times slower, but a typed array would convert what `map` gives.
      return Array.isArray(items) ? items.map(view) : Array.from(items, view);
    };
  }
  if (field.fieldKind === "map") {
    return (message) => {
      const entries = Object.entries(message[localName] ?? {});
      return Object.fromEntries(entries.map(([key, item]) => [key, view(item)]));
    };
  }
  const mayBeAbsent =
    field.proto.proto3Optional ||
    (field.message !== undefined && field.message.typeName !== "google.protobuf.Struct");
  if (!mayBeAbsent) return (message) => view(message[localName]);
  return (message) => (message[localName] === undefined ? undefined : view(message[localName]));
}

function itemViewOf({ message, enum: choices, scalar }: DescField): View {
  if (choices !== undefined) {
    return (number = 0) => choices.value[number as number]?.name ?? BigInt(number as number);
  }
  if (message === undefined) return scalarViewOf(scalar);
  if (message.typeName === "google.protobuf.Struct") return (struct = {}) => struct;
  if (message.typeName === "google.protobuf.Timestamp") return dateOf;
  return (nested) => messageView(message, nested as Fields);
}

function scalarViewOf(type: ScalarType | undefined): View {
  switch (type) {
    case ScalarType.STRING:
      return (text = "") => text;
    case ScalarType.BOOL:
      return (flag = false) => flag;
    case ScalarType.BYTES:
      return (bytes = new Uint8Array()) => bytes;
    case ScalarType.DOUBLE:
    case ScalarType.FLOAT:
      return (number = 0) => number;
    default:
      return (whole = 0) => BigInt(whole as number | bigint);
  }
}

function dateOf(timestamp: unknown): Date {
  const { seconds = 0n, nanos = 0 } = timestamp as { seconds?: bigint; nanos?: number };
  return new Date(Number(seconds) * 1000 + nanos / 1e6);
}
