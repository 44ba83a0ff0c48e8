import { runOperation } from "./run-operation.js";

export interface TypeRef {
  kind: string;
  name: string | null;
  ofType?: TypeRef | null;
}

export interface Field {
  name: string;
  type: TypeRef;
  description?: string | null;
  defaultValue?: string | null;
  args?: Field[];
}

export interface NamedType {
  name: string;
  kind: string;
  fields: Field[] | null;
  inputFields: Field[] | null;
  enumValues: { name: string }[] | null;
}

export type Schema = ReadonlyMap<string, NamedType>;

const INTROSPECTION = `
  { __schema { types {
    name kind
    fields { name description type { ...Ref } args { ...Input } }
    inputFields { ...Input }
    enumValues { name }
  } } }
  fragment Input on __InputValue { name defaultValue type { ...Ref } }
  fragment Ref on __Type { kind name ofType { kind name ofType { kind name ofType { kind name } } } }`;

export async function askSchema(signal: AbortSignal): Promise<Schema> {
  type Data = { __schema: { types: NamedType[] } };
  for await (const { data, errors } of runOperation<Data>({ query: INTROSPECTION }, signal)) {
    if (data) return new Map(data.__schema.types.map((type) => [type.name, type]));
    if (errors) throw new Error(errors[0].message);
  }
  throw new Error("the server did not describe its schema");
}

/** The name of a type, less its lists and exclamation marks. */
export const baseName = (type: TypeRef): string =>
  type.ofType ? baseName(type.ofType) : (type.name ?? "");

export function typeText({ kind, name, ofType }: TypeRef): string {
  if (!ofType) return name ?? "";
  return kind === "LIST" ? `[${typeText(ofType)}]` : `${typeText(ofType)}!`;
}
