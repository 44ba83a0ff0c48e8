import { baseName, type Field, type Schema, type TypeRef } from "./schema.js";

const SELECTION_DEPTH = 3;
const PLACEHOLDERS: Record<string, string> = { Int: "10", Float: "1", Boolean: "false", Map: "{}" };

/** An operation that calls the field with what it requires, and selects most of its answer. */
export function templateFor(schema: Schema, operation: string, field: Field): string {
  const args = entries(schema, (field.args ?? []).filter(isNeeded));
  const call = `${field.name}${args && `(${args})`}${selection(schema, field.type, 1)}`;
  return `${operation} {\n  ${call}\n}\n`;
}

const isRequired = ({ type, defaultValue }: Field): boolean =>
  type.kind === "NON_NULL" && !defaultValue;

/** The schema lets a put go without its input, but then it does nothing. */
const isNeeded = (arg: Field): boolean => isRequired(arg) || baseName(arg.type).startsWith("Put");

const entries = (schema: Schema, inputs: Field[]): string =>
  inputs.map(({ name, type }) => `${name}: ${placeholder(schema, type)}`).join(", ");

function placeholder(schema: Schema, type: TypeRef): string {
  if (type.kind === "LIST") return `[${placeholder(schema, type.ofType!)}]`;
  if (type.ofType) return placeholder(schema, type.ofType);
  const { name, inputFields, enumValues } = schema.get(type.name!)!;
  if (inputFields) return `{ ${entries(schema, inputFields.filter(isRequired))} }`;
  return enumValues?.[0].name ?? PLACEHOLDERS[name] ?? '""';
}

function selection(schema: Schema, type: TypeRef, depth: number): string {
  const fields = schema.get(baseName(type))?.fields;
  if (!fields) return "";
  const isLeaf = (field: Field): boolean => !schema.get(baseName(field.type))?.fields;
  const chosen = fields.filter(
    (field) => !field.args?.some(isRequired) && (depth < SELECTION_DEPTH || isLeaf(field)),
  );
  if (chosen.every(isLeaf))
    return ` { ${chosen.map(({ name }) => name).join(" ") || "__typename"} }`;
  const indent = "  ".repeat(depth);
  const lines = chosen.map(
    (field) => `${indent}  ${field.name}${selection(schema, field.type, depth + 1)}\n`,
  );
  return ` {\n${lines.join("")}${indent}}`;
}
