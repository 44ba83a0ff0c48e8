import {
  type DescMessage,
  type JsonObject,
  type JsonValue,
  type Message,
  ScalarType,
  toJson,
} from "@bufbuild/protobuf";

/** Proto JSON as grpc-gateway writes it: every field is there, and floats are short. */
export function toGatewayJson(schema: DescMessage, message: Message): JsonValue {
  const json = toJson(schema, message, { alwaysEmitImplicit: true });
  adjust(schema, json);
  return json;
}

function adjust(schema: DescMessage, json: JsonValue): void {
  // A well-known type, such as a timestamp, is a string by now.
  if (typeof json !== "object" || json === null) return;
  const object = json as JsonObject;
  for (const field of schema.fields) {
    const value = object[field.jsonName];
    if (value === undefined) {
      if (field.oneof === undefined) object[field.jsonName] = null;
    } else if (field.message !== undefined) {
      for (const item of Array.isArray(value) ? value : [value]) adjust(field.message, item);
    } else if (field.scalar === ScalarType.FLOAT && typeof value === "number") {
      object[field.jsonName] = shortestFloat32(value);
    }
  }
}

/** The float32 nearest to 0.1 is shown as 0.1, and not as 0.10000000149011612. */
export function shortestFloat32(value: number): number {
  const exact = Math.fround(value);
  for (let digits = 1; digits <= 9; digits++) {
    const short = Number(exact.toPrecision(digits));
    if (Math.fround(short) === exact) return short;
  }
  return exact;
}
