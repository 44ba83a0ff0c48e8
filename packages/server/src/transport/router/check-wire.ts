import { type DescField, type DescMessage, ScalarType } from "@bufbuild/protobuf";
import { Reader } from "@lantern/core/internal/wire";

const DELIMITED = 2;
// About what protobuf-es allocates for each.
const MESSAGE_BYTES = 100;
const FIELD_BYTES = 16;

/**
 * Fails with INVALID_ARGUMENT unless the bytes are a well-formed message that is safe to decode.
 * protobuf-es has no bound of its own, and two bytes can ask it for a whole object.
 */
export function checkWire(schema: DescMessage, bytes: Uint8Array): void {
  checkMessage(new Reader(bytes), schema);
}

function checkMessage(reader: Reader, schema: DescMessage): void {
  reader.charge(MESSAGE_BYTES);
  while (reader.position < reader.end) {
    const tag = reader.tag();
    const field = schema.fields.find(({ number }) => number === tag >>> 3);
    reader.charge(FIELD_BYTES);
    if (field === undefined || (tag & 7) !== DELIMITED) reader.skip(tag);
    else if (field.fieldKind === "map") within(reader, () => checkEntry(reader, field));
    else if (field.fieldKind === "list" && isNumeric(field)) within(reader, () => pack(reader));
    else checkDelimited(reader, tag, field.scalar, field.message);
  }
}

function checkEntry(reader: Reader, field: DescField & { fieldKind: "map" }): void {
  reader.charge(MESSAGE_BYTES);
  while (reader.position < reader.end) {
    const tag = reader.tag();
    if ((tag & 7) !== DELIMITED) reader.skip(tag);
    else if (tag >>> 3 === 1) checkDelimited(reader, tag, field.mapKey, undefined);
    else checkDelimited(reader, tag, field.scalar, field.message);
  }
}

function checkDelimited(
  reader: Reader,
  tag: number,
  scalar: ScalarType | undefined,
  message: DescMessage | undefined,
): void {
  if (message !== undefined) within(reader, () => checkMessage(reader, message));
  else if (scalar === ScalarType.STRING) reader.string();
  else reader.skip(tag);
}

function isNumeric({ scalar, message }: DescField): boolean {
  return message === undefined && scalar !== ScalarType.STRING && scalar !== ScalarType.BYTES;
}

/** A packed list has at most one number for each byte. */
function pack(reader: Reader): void {
  reader.charge(8 * (reader.end - reader.position));
}

function within(reader: Reader, read: () => void): void {
  const outerEnd = reader.enter();
  read();
  reader.leave(outerEnd);
}
