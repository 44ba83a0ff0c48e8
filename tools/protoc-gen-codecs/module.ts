import type { DescFile, DescMessage, DescMethod, DescService } from "@bufbuild/protobuf";
import { decoder, isKeyColumn } from "./decoder.js";
import { encoder } from "./encoder.js";
import { indent, isStruct, isWellKnown, nameOf, tagOf, typeOf, unsupported } from "./fields.js";

/** The well-known types that protobuf-es represents as ordinary messages wherever they occur. */
const PLAIN_WELL_KNOWN = ["Timestamp", "Duration", "Empty", "FieldMask", "Any"];

const IMPORTS = [
  'import type * as wkt from "@bufbuild/protobuf/wkt";',
  'import { type Codec, type MethodCodecs, NO_CASE, type Plain } from "../../../wire/codec.js";',
  'import type { Reader } from "../../../wire/reader.js";',
  'import type { Writer } from "../../../wire/writer.js";',
  'import type * as pb from "./index.js";',
];
const STRUCT_IMPORT = 'import { decodeStruct, encodeStruct } from "../../../wire/struct.js";';
const KEY_COLUMN_IMPORT = 'import { readKeyColumn } from "../../../wire/key-column.js";';

/** The lines of one package's codecs.ts. */
export function codecsModule(files: DescFile[]): string[] {
  const messages = messagesOf(files).flatMap((type) => [encoder(type), decoder(type), codec(type)]);
  const services = files.flatMap((file) => file.services).map(serviceTable);
  const fields = messagesOf(files).flatMap((message) => message.fields);
  const imports = [...IMPORTS];
  if (fields.some(isStruct)) imports.push(STRUCT_IMPORT);
  if (fields.some(isKeyColumn)) imports.push(KEY_COLUMN_IMPORT);
  // The paths are written for a package whose name has two parts.
  const up = "../".repeat(files[0].proto.package.split(".").length + 1);
  return [imports.map((line) => line.replace("../../../", up)), ...messages, ...services].flatMap(
    (section) => ["", ...section],
  );
}

/** The package's messages, and those of other packages that they use. */
function messagesOf(files: DescFile[]): DescMessage[] {
  const found = new Set(files.flatMap((file) => file.messages));
  for (const { methods } of files.flatMap((file) => file.services)) {
    for (const { input, output } of methods) found.add(input).add(output);
  }
  for (const message of found) {
    for (const nested of message.nestedMessages) found.add(nested);
    for (const field of message.fields) {
      const type = field.message;
      if (type === undefined || isStruct(field)) continue;
      if (isWellKnown(type) ? !PLAIN_WELL_KNOWN.includes(type.name) : !files.includes(type.file)) {
        throw unsupported(field, `a ${type.typeName}`);
      }
      found.add(type);
    }
  }
  return [...found];
}

function codec(message: DescMessage): string[] {
  const name = nameOf(message);
  const names = message.fields.map((field) => `"${field.localName}"`).join(" | ") || "never";
  const tags = message.fields.map((field) => `${field.localName}: ${tagOf(field)}`).join(", ");
  return [
    `export const ${name}Codec: Codec<${typeOf(message)}, ${names}> = {`,
    `  typeName: "${message.typeName}",`,
    `  tags: { ${tags} },`,
    `  encode: encode${name},`,
    `  decode: decode${name},`,
    "};",
  ];
}

function serviceTable(service: DescService): string[] {
  return [
    `export const ${service.name}Codecs = {`,
    ...indent(service.methods.flatMap(methodEntry)),
    "};",
  ];
}

function methodEntry(method: DescMethod): string[] {
  return [
    `${method.localName}: {`,
    `  name: "${method.name}",`,
    `  path: "/${method.parent.typeName}/${method.name}",`,
    `  kind: "${method.methodKind}",`,
    `  request: ${nameOf(method.input)}Codec,`,
    `  response: ${nameOf(method.output)}Codec,`,
    `} as MethodCodecs<${typeOf(method.input)}, ${typeOf(method.output)}>,`,
  ];
}
