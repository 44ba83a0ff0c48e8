import { type DescField, type DescMessage, type DescOneof, ScalarType } from "@bufbuild/protobuf";
import { block, DELIMITED, indent, isOptional, nameOf, scalarOf, tagOf, typeOf } from "./fields.js";

// What V8 spends, roughly, for the reader's budget.
const OBJECT_BYTES = 32;
const PROPERTY_BYTES = 8;
const ONEOF_BYTES = 40;
const LIST_BYTES = 32;
const LIST_ITEM_BYTES = 24;
const BYTE_ARRAY_BYTES = 200;

/** Every message starts with all its properties, so that all of one type have one hidden class. */
export function decoder(message: DescMessage): string[] {
  const type = typeOf(message);
  const properties = message.members.map((member) => `${member.localName}: ${initial(member)},`);
  const cases = [...message.fields.flatMap(readField), "default:", "  reader.skip(tag);"];
  return block(
    `export function decode${nameOf(message)}(reader: Reader, into?: ${type}): ${type}`,
    [
      `reader.charge(${message.members.reduce((sum, member) => sum + bytesOf(member), OBJECT_BYTES)});`,
      `const message: ${type} = into ?? {`,
      ...indent([`$typeName: "${message.typeName}",`, ...properties]),
      "};",
      ...block("while (reader.position < reader.end)", [
        "const tag = reader.tag();",
        ...block("switch (tag)", cases),
      ]),
      "return message;",
    ],
  );
}

/** The one field that is read by hand: see core's wire/key-column.ts. */
export function isKeyColumn(field: DescField): boolean {
  return field.parent.typeName === "lantern.v1.EdgeColumns" && field.name === "keys";
}

function initial(member: DescField | DescOneof): string {
  if (member.kind === "oneof") return "NO_CASE";
  if (member.fieldKind === "list") return "[]";
  return isOptional(member) ? "undefined" : scalarOf(member)!.zero;
}

function bytesOf(member: DescField | DescOneof): number {
  if (member.kind === "oneof") return PROPERTY_BYTES + ONEOF_BYTES;
  return PROPERTY_BYTES + (member.fieldKind === "list" ? LIST_BYTES : 0);
}

function readField(field: DescField): string[] {
  const single = block(`case ${tagOf(field, false)}:`, [...readOne(field), "break;"]);
  const wireType = scalarOf(field)?.wireType ?? DELIMITED;
  if (field.fieldKind !== "list" || wireType === DELIMITED) return single;
  return [...block(`case ${tagOf(field, true)}:`, [...readPacked(field), "break;"]), ...single];
}

function readOne(field: DescField): string[] {
  if (field.message !== undefined) {
    const decoded = `decode${nameOf(field.message)}(reader, ${earlierValue(field)})`;
    return delimited(store(field, decoded));
  }
  if (isKeyColumn(field)) return ["readKeyColumn(reader, tag, message);"];
  if (field.fieldKind === "list" && field.scalar === ScalarType.STRING) {
    return [`reader.strings(tag, message.${field.localName});`];
  }
  const charge = field.scalar === ScalarType.BYTES ? [`reader.charge(${BYTE_ARRAY_BYTES});`] : [];
  return [...charge, ...store(field, `reader.${scalarOf(field)!.method}()`)];
}

function readPacked(field: DescField): string[] {
  const { packedMethod } = scalarOf(field)!;
  if (packedMethod !== undefined) return [`reader.${packedMethod}(message.${field.localName});`];
  return delimited(block("while (reader.position < reader.end)", readOne(field)));
}

/** A message field that occurs twice is merged. */
function earlierValue(field: DescField): string {
  if (field.fieldKind === "list") return "undefined";
  if (field.oneof === undefined) return `message.${field.localName}`;
  const oneof = `message.${field.oneof.localName}`;
  return `${oneof}.case === "${field.localName}" ? ${oneof}.value : undefined`;
}

function store(field: DescField, value: string): string[] {
  const name = field.localName;
  if (field.fieldKind === "list") {
    return [`reader.charge(${LIST_ITEM_BYTES});`, `message.${name}.push(${value});`];
  }
  if (field.oneof === undefined) return [`message.${name} = ${value};`];
  return [`message.${field.oneof.localName} = { case: "${name}", value: ${value} };`];
}

function delimited(body: string[]): string[] {
  return ["const outerEnd = reader.enter();", ...body, "reader.leave(outerEnd);"];
}
