// What the encoder and the decoder both need to know about a message and its fields.
import { type DescEnum, type DescField, type DescMessage, ScalarType } from "@bufbuild/protobuf";

export const DELIMITED = 2;

export interface Scalar {
  /** The method of `Reader` and `Writer`. */
  method: string;
  wireType: number;
  zero: string;
  /** The condition under which a field without presence is written. */
  isSet: (value: string) => string;
  /** The method that handles a whole packed list, where there is one. */
  packedMethod?: string;
}

function scalar(method: string, wireType: number, zero: string, more?: Partial<Scalar>): Scalar {
  return { method, wireType, zero, isSet: (value) => `${value} !== ${zero}`, ...more };
}

const keepsNegativeZero = (value: string): string => `!Object.is(${value}, 0)`;

const SCALARS: Partial<Record<ScalarType, Scalar>> = {
  [ScalarType.DOUBLE]: scalar("double", 1, "0", {
    isSet: keepsNegativeZero,
    packedMethod: "packedDouble",
  }),
  [ScalarType.FLOAT]: scalar("float", 5, "0", { isSet: keepsNegativeZero }),
  [ScalarType.INT32]: scalar("int32", 0, "0"),
  [ScalarType.UINT32]: scalar("uint32", 0, "0", { packedMethod: "packedUint32" }),
  [ScalarType.INT64]: scalar("int64", 0, "0n"),
  [ScalarType.UINT64]: scalar("uint64", 0, "0n"),
  [ScalarType.BOOL]: scalar("bool", 0, "false", { isSet: (value) => value }),
  [ScalarType.STRING]: scalar("string", DELIMITED, '""'),
  [ScalarType.BYTES]: scalar("bytes", DELIMITED, "new Uint8Array(0)", {
    isSet: (value) => `${value}.length > 0`,
  }),
};

/** `undefined` for a field that holds messages. */
export function scalarOf(field: DescField): Scalar | undefined {
  if (field.fieldKind === "map") throw unsupported(field, "a map");
  if (field.message !== undefined) return undefined;
  const type = field.scalar ?? ScalarType.INT32;
  const found = SCALARS[type];
  if (found === undefined) throw unsupported(field, ScalarType[type].toLowerCase());
  return found;
}

export function unsupported(field: DescField, what: string): Error {
  return new Error(`${field.toString()} is ${what}, which tools/protoc-gen-codecs does not handle`);
}

export function isPacked(field: DescField): boolean {
  return field.fieldKind === "list" && field.packed;
}

/** Whether the property is `undefined` while the field is not set. */
export function isOptional(field: DescField): boolean {
  return field.fieldKind === "message" || field.proto.proto3Optional;
}

export function tagOf(field: DescField, packed: boolean = isPacked(field)): number {
  return field.number * 8 + (packed ? DELIMITED : (scalarOf(field)?.wireType ?? DELIMITED));
}

/** The name that protobuf-es exports it under. */
export function nameOf(type: DescMessage | DescEnum): string {
  return type.parent === undefined ? type.name : `${nameOf(type.parent)}_${type.name}`;
}

export function isWellKnown(message: DescMessage): boolean {
  return message.file.proto.package === "google.protobuf";
}

/** protobuf-es gives such a field as plain JSON. Its codec is written by hand. */
export function isStruct(field: DescField): boolean {
  return field.message?.typeName === "google.protobuf.Struct";
}

export function typeOf(message: DescMessage): string {
  return `${isWellKnown(message) ? "wkt" : "pb"}.${nameOf(message)}`;
}

export function indent(lines: string[]): string[] {
  return lines.map((line) => `  ${line}`);
}

export function block(head: string, body: string[]): string[] {
  return [`${head} {`, ...indent(body), "}"];
}
