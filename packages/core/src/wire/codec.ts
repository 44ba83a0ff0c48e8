import { Reader } from "./reader.js";
import { Writer } from "./writer.js";

/** A protobuf-es message without its `$typeName`, at any depth. */
export type Plain<T> = T extends Uint8Array
  ? T
  : T extends object
    ? T extends (infer Item)[]
      ? Plain<Item>[]
      : { [Name in keyof T as Exclude<Name, "$typeName" | "$unknown">]: Plain<T[Name]> }
    : T;

export interface Codec<Message, Field extends string = never> {
  readonly typeName: string;
  /** Each field's tag, for writers and readers made by hand. Lists of numbers are packed. */
  readonly tags: Readonly<Record<Field, number>>;
  /** Writes the fields, with no tag or length before them. */
  encode(writer: Writer, message: Plain<Message>): void;
  /** Reads fields up to the reader's `end`. */
  decode(reader: Reader): Message;
}

export interface MethodCodecs<Request, Response> {
  /** As in the .proto file, such as `GetVertex`. */
  readonly name: string;
  /** Such as `/lantern.v1.GraphService/GetVertex`. */
  readonly path: string;
  readonly kind: "unary" | "server_streaming" | "client_streaming" | "bidi_streaming";
  readonly request: Codec<Request>;
  readonly response: Codec<Response>;
}

/** The oneof of a decoded message in which no field is set. */
export const NO_CASE: { case: undefined; value?: undefined } = Object.freeze({
  case: undefined,
  value: undefined,
});

const sharedWriter = new Writer();

export function encodeMessage<Message>(
  codec: Codec<Message>,
  message: Plain<Message>,
): Uint8Array<ArrayBuffer> {
  try {
    codec.encode(sharedWriter, message);
    return sharedWriter.copy();
  } finally {
    sharedWriter.reset();
  }
}

/** Fails with INVALID_ARGUMENT if the bytes are malformed, or would need over `budgetBytes`. */
export function decodeMessage<Message>(
  codec: Codec<Message>,
  bytes: Uint8Array,
  budgetBytes?: number,
): Message {
  return codec.decode(new Reader(bytes, budgetBytes));
}
