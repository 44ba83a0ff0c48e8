// Between GraphQL's values and the messages that the methods take and give.
import { create, type DescField, type DescMessage, ScalarType } from "@bufbuild/protobuf";
import { timestampFromMs } from "@bufbuild/protobuf/wkt";
import { fromStoredValue, mustBe } from "@lantern/core/internal/api";
import {
  fromSubgraphMessage,
  fromValueMessage,
  type pb,
  type TimestampMessage,
} from "@lantern/core/internal/wire";

type Fields = Record<string, unknown>;

export function isGraphik(message: DescMessage): boolean {
  return message.file.proto.package === "api";
}

/** GraphQL has checked the types. What is left out or null gets the protocol's default. */
export function toRequest(desc: DescMessage, input: Fields): object {
  const message: Fields = create(desc);
  for (const field of desc.fields) {
    const value = input[field.name];
    if (value === undefined || value === null) continue;
    const convert = (item: unknown): unknown => toField(field, item);
    message[field.localName] =
      field.fieldKind === "list" ? (value as unknown[]).map(convert) : convert(value);
  }
  return message;
}

function toField({ message, scalar, name }: DescField, value: unknown): unknown {
  if (message?.name === "Struct") return value;
  if (message?.name === "Timestamp") return timestampFromMs(value as number);
  if (message !== undefined) return toRequest(message, value as Fields);
  if (scalar !== ScalarType.UINT32 && scalar !== ScalarType.UINT64) return value;
  if ((value as number) < 0) throw mustBe(name, "0 or more", value);
  return scalar === ScalarType.UINT64 ? BigInt(value as number) : value;
}

function fieldOf(field: DescField, message: object): unknown {
  const value = (message as Fields)[field.localName];
  if (field.fieldKind !== "list") return fromMessage(field.message, value);
  const items = value as unknown[];
  if (items.length === 0 && isGraphik(field.parent)) return null;
  return field.message ? items.map((item) => fromMessage(field.message, item)) : items;
}

export function fromMessage(desc: DescMessage | undefined, value: unknown): unknown {
  if (value === undefined) return null;
  if (desc === undefined) return typeof value === "bigint" ? Number(value) : value;
  switch (desc.typeName) {
    case "google.protobuf.Struct":
      return value;
    case "google.protobuf.Timestamp": {
      const { seconds, nanos } = value as TimestampMessage;
      return new Date(Number(seconds) * 1000 + nanos / 1e6).toISOString();
    }
    case "api.Boolean":
    case "api.Number":
      return (value as Fields).value;
    case "lantern.v1.Value":
      return toJsonValue(fromStoredValue(fromValueMessage(value as pb.Value)));
    case "lantern.v1.Subgraph": {
      const { vertices, edges } = fromSubgraphMessage(value as pb.Subgraph);
      const rows = vertices.map(({ key, value, depth }) => ({
        key,
        value: toJsonValue(value),
        depth,
      }));
      return { vertices: rows, edges };
    }
    default:
      return Object.fromEntries(
        desc.fields.map((field) => [field.name, fieldOf(field, value as object)]),
      );
  }
}

function toJsonValue(value: unknown): unknown {
  if (typeof value === "bigint")
    return Number.isSafeInteger(Number(value)) ? Number(value) : `${value}`;
  if (typeof value === "number" && !Number.isFinite(value)) return `${value}`;
  if (value instanceof Uint8Array) return Buffer.from(value).toString("base64");
  return value instanceof Date ? value.toJSON() : value;
}
