import { type DescField, type DescMessage, type JsonObject, ScalarType } from "@bufbuild/protobuf";
import { invalid, mustBe, quote } from "@lantern/core/internal/api";
import { matchPath } from "../http-route.js";
import { queryOf } from "../target.js";

/** The spellings of Go's `strconv.ParseBool`, which grpc-gateway uses. */
const TRUE = ["1", "t", "T", "true", "True", "TRUE"];
const FALSE = ["0", "f", "F", "false", "False", "FALSE"];

/** The request, as proto JSON. The path wins over the query, whose unknown names are ignored. */
export function fieldsFromUrl(schema: DescMessage, pattern: string, target: string): JsonObject {
  const inPath = new Map(matchPath(pattern, target));
  const json: JsonObject = {};
  for (const [name, text] of inPath) json[name] = percentDecoded(text);
  const query = queryOf(target);
  for (const field of schema.fields) {
    if (inPath.has(field.name)) continue;
    const texts = [...new Set([field.name, field.jsonName])].flatMap((name) => query.getAll(name));
    if (texts.length > 1) throw invalid(`${field.name} is given more than once`);
    if (texts.length === 1) json[field.name] = valueOf(field, texts[0]);
  }
  return json;
}

function valueOf(field: DescField, text: string): string | boolean {
  if (field.fieldKind === "enum") {
    const { values } = field.enum;
    const found = values.find(({ name, number }) => text === name || text === String(number));
    if (found) return found.name;
    throw mustBe(field.name, `one of ${values.map(({ name }) => name).join(", ")}`, text);
  }
  if (field.scalar === ScalarType.BOOL) {
    if (TRUE.includes(text) || FALSE.includes(text)) return TRUE.includes(text);
    throw mustBe(field.name, "true or false", text);
  }
  if (field.scalar === ScalarType.UINT32 && !(/^\d+$/.test(text) && Number(text) < 2 ** 32)) {
    throw mustBe(field.name, "a whole number, 0 to 4294967295", text);
  }
  return field.scalar === ScalarType.UINT32 ? String(Number(text)) : text;
}

/** Node gives a path's bytes as Latin-1, so any that a client left unescaped are escaped first. */
function percentDecoded(segment: string): string {
  const escaped = segment.replace(/[\x80-\xff]/g, (byte) => `%${byte.charCodeAt(0).toString(16)}`);
  try {
    return decodeURIComponent(escaped);
  } catch {
    throw invalid(`${quote(segment)} in the path is not percent-encoded UTF-8`);
  }
}
