import type { DescField, DescMessage, DescOneof } from "@bufbuild/protobuf";
import { block, indent, isOptional, isPacked, nameOf, scalarOf, tagOf, typeOf } from "./fields.js";

export function encoder(message: DescMessage): string[] {
  const parameters = `writer: Writer, message: Plain<${typeOf(message)}>`;
  const body = message.members.flatMap((member) =>
    member.kind === "oneof" ? writeOneof(member) : writeField(member),
  );
  return [`export function encode${nameOf(message)}(${parameters}): void {`, ...indent(body), "}"];
}

function writeOneof(oneof: DescOneof): string[] {
  const name = `${oneof.localName}Oneof`;
  const cases = oneof.fields.flatMap((field) =>
    block(`case "${field.localName}":`, [...writeTagged(field, `${name}.value`), "break;"]),
  );
  return [`const ${name} = message.${oneof.localName};`, ...block(`switch (${name}.case)`, cases)];
}

function writeField(field: DescField): string[] {
  const value = `message.${field.localName}`;
  if (isPacked(field)) return block(`if (${value}.length > 0)`, writePacked(field, value));
  if (field.fieldKind === "list") {
    return block(`for (const item of ${value})`, writeTagged(field, "item"));
  }
  const isSet = isOptional(field) ? `${value} !== undefined` : scalarOf(field)!.isSet(value);
  return block(`if (${isSet})`, writeTagged(field, value));
}

function writeTagged(field: DescField, value: string): string[] {
  const tag = `writer.uint32(${tagOf(field)});`;
  if (field.message === undefined) return [tag, `writer.${scalarOf(field)!.method}(${value});`];
  return [tag, ...delimited(`encode${nameOf(field.message)}(writer, ${value});`)];
}

function writePacked(field: DescField, list: string): string[] {
  const { method, packedMethod } = scalarOf(field)!;
  const tag = `writer.uint32(${tagOf(field)});`;
  if (packedMethod !== undefined) return [tag, `writer.${packedMethod}(${list});`];
  return [tag, ...delimited(`for (const item of ${list}) writer.${method}(item);`)];
}

function delimited(statement: string): string[] {
  return ["const start = writer.begin();", statement, "writer.end(start);"];
}
