import { type DescMessage, ScalarType } from "@bufbuild/protobuf";
import { invalid } from "@lantern/core/internal/api";
import { Reader } from "@lantern/core/internal/wire";

const VARINT = 0;
const FIXED_64 = 1;
const DELIMITED = 2;
const FIXED_32 = 5;

/** The other scalars, and enums, are varints. */
const WIRE_TYPES = new Map([
  [ScalarType.STRING, DELIMITED],
  [ScalarType.BYTES, DELIMITED],
  [ScalarType.DOUBLE, FIXED_64],
  [ScalarType.FIXED64, FIXED_64],
  [ScalarType.SFIXED64, FIXED_64],
  [ScalarType.FLOAT, FIXED_32],
  [ScalarType.FIXED32, FIXED_32],
  [ScalarType.SFIXED32, FIXED_32],
]);

// About what protobuf-es allocates for each.
const MESSAGE_BYTES = 100;
const FIELD_BYTES = 16;
const PACKED_NUMBER_BYTES = 8;

/** As much of a field's descriptor as shapes its bytes. */
interface Field {
  number: number;
  fieldKind?: string;
  scalar?: ScalarType;
  message?: DescMessage;
  mapKey?: ScalarType;
}

/**
 * Fails with INVALID_ARGUMENT unless the bytes are a well-formed message that is safe to decode.
 * protobuf-es has no bound of its own, and two bytes can ask it for a whole object. It also reads
 * a field as the schema says, whatever the tag says, so the two must be seen to agree.
 */
export function checkWire(schema: DescMessage, bytes: Uint8Array): void {
  checkFields(new Reader(bytes), schema.fields, false);
}

function checkFields(reader: Reader, fields: readonly Field[], isEntry: boolean): void {
  reader.charge(MESSAGE_BYTES);
  while (reader.position < reader.end) {
    const tag = reader.tag();
    const field = fields.find(({ number }) => number === tag >>> 3);
    reader.charge(FIELD_BYTES);
    if (field !== undefined) checkField(reader, tag, field);
    else if (isEntry) throw malformed("a map's entry has more than a key and a value");
    else reader.skip(tag);
  }
}

function checkField(reader: Reader, tag: number, field: Field): void {
  const nested = nestedFieldsOf(field);
  const wireType = nested ? DELIMITED : (WIRE_TYPES.get(field.scalar!) ?? VARINT);
  const isPacked = field.fieldKind === "list" && wireType !== DELIMITED && (tag & 7) === DELIMITED;
  if ((tag & 7) !== wireType && !isPacked) {
    throw malformed(`field ${field.number} has the wrong type`);
  }
  if (field.scalar === ScalarType.STRING && !nested) return void reader.string();
  if (!nested && !isPacked) return reader.skip(tag);
  const outerEnd = reader.enter();
  if (nested) checkFields(reader, nested, field.mapKey !== undefined);
  else reader.charge(PACKED_NUMBER_BYTES * (reader.end - reader.position));
  reader.leave(outerEnd);
}

function malformed(problem: string): Error {
  return invalid(`the message is not valid protobuf: ${problem}`);
}

/** A map's entry is a message of a key and a value. */
function nestedFieldsOf({ mapKey, scalar, message }: Field): readonly Field[] | undefined {
  if (mapKey === undefined) return message?.fields;
  return [
    { number: 1, scalar: mapKey },
    { number: 2, scalar, message },
  ];
}
