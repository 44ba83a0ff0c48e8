// GraphQL's types, made from the protocol's messages. Those of the package `api` have the names and
// the nullability that Graphik gave them.
import { type DescEnum, type DescField, type DescMessage, ScalarType } from "@bufbuild/protobuf";
import * as gql from "graphql";
import { isGraphik } from "./convert.js";
import { EmptyScalar, MapScalar, TimeScalar, ValueScalar } from "./scalars.js";

const AS_SCALARS: Record<string, gql.GraphQLScalarType> = {
  "google.protobuf.Struct": MapScalar,
  "google.protobuf.Timestamp": TimeScalar,
  "google.protobuf.Empty": EmptyScalar,
  "lantern.v1.Value": ValueScalar,
  "api.Boolean": gql.GraphQLBoolean,
  "api.Number": gql.GraphQLFloat,
};

const PUT_INPUTS = ["Doc", "Docs", "Connection", "Connections"];
const SUFFIXED_INPUTS = /^(Ref|Index(es)?|(Trigger|Authorizer|Constraint)s?)$/;
const OPTIONAL_INPUTS = [
  /\.(doc_expression|connection_expression|sort|seek|reverse|index|algorithm|field|min|max)$/,
  /^(?!Edit\.|EditFilter\.).*\.attributes$/,
  /^(Filter|ConnectFilter|StreamFilter|Trigger)\.expression$/,
  /^RefConstructor\.gid$/,
  /^(Docs|Connections|Indexes|Triggers|Authorizers|Constraints)\./,
];
/** The fields that Lantern has added to Graphik's messages, which no query may be made to give. */
const FIRST_ADDED_FIELD = 100;
const NULLABLE_OUTPUTS = /^Schema\.|\.(attributes|seek_next|expires_at)$/;
const REQUIRED_GRAPH_ARGUMENTS = ["key", "keys", "seeds", "tail", "head", "from", "to"];

const made = new Map<string, gql.GraphQLNamedType>();
const required = <T extends gql.GraphQLNullableType>(type: T): gql.GraphQLNonNull<T> =>
  new gql.GraphQLNonNull(type);

function once<T extends gql.GraphQLNamedType>(name: string, make: (name: string) => T): T {
  if (!made.has(name)) made.set(name, make(name));
  return made.get(name) as T;
}

export function inputType(message: DescMessage): gql.GraphQLInputType & gql.GraphQLNullableType {
  if (message.typeName in AS_SCALARS) return AS_SCALARS[message.typeName];
  const own = message.name;
  const name = PUT_INPUTS.includes(own)
    ? `Put${own}`
    : SUFFIXED_INPUTS.test(own)
      ? `${own}Input`
      : own;
  return once(name, () => new gql.GraphQLInputObjectType({ name, fields: inputFields(message) }));
}

export function inputFields(message: DescMessage): Record<string, { type: gql.GraphQLInputType }> {
  // GraphQL's transports have heartbeats of their own.
  const fields = message.fields.filter(({ name }) => name !== "seek_next" && name !== "heartbeats");
  return configsOf(fields, inputType, (field) =>
    isGraphik(message)
      ? field.number < FIRST_ADDED_FIELD &&
        !OPTIONAL_INPUTS.some((pattern) => pattern.test(`${message.name}.${field.name}`))
      : REQUIRED_GRAPH_ARGUMENTS.includes(field.name),
  );
}

export function outputType(message: DescMessage): gql.GraphQLOutputType & gql.GraphQLNullableType {
  if (message.typeName in AS_SCALARS) return AS_SCALARS[message.typeName];
  if (message.typeName === "lantern.v1.Subgraph") return SUBGRAPH;
  const isAlwaysThere = (field: DescField): boolean =>
    isGraphik(message)
      ? field.fieldKind !== "list" && !NULLABLE_OUTPUTS.test(`${message.name}.${field.name}`)
      : field.fieldKind !== "message" && !field.proto.proto3Optional;
  const fields = message.fields.filter(({ name }) => name !== "ttl_ms");
  return once(
    message.name,
    (name) =>
      new gql.GraphQLObjectType({ name, fields: configsOf(fields, outputType, isAlwaysThere) }),
  );
}

function configsOf<Type>(
  fields: DescField[],
  typeOfMessage: (message: DescMessage) => gql.GraphQLNullableType,
  isRequired: (field: DescField) => boolean,
): Record<string, { type: Type }> {
  const entries = fields.map((field) => {
    const item = field.message ? typeOfMessage(field.message) : leafType(field);
    const type = field.fieldKind === "list" ? new gql.GraphQLList(required(item)) : item;
    return [field.name, { type: (isRequired(field) ? required(type) : type) as Type }] as const;
  });
  return Object.fromEntries(entries);
}

function leafType(field: DescField): gql.GraphQLNullableType {
  if (field.fieldKind === "map") return MapScalar;
  if (field.enum) return enumType(field.enum);
  if (field.scalar === ScalarType.STRING) return gql.GraphQLString;
  if (field.scalar === ScalarType.BOOL) return gql.GraphQLBoolean;
  return field.scalar === ScalarType.DOUBLE ? gql.GraphQLFloat : gql.GraphQLInt;
}

function enumType(desc: DescEnum): gql.GraphQLEnumType {
  const values = desc.values
    .map((value) => [value.localName, { value: value.number }] as const)
    .filter(([name]) => name !== "UNSPECIFIED");
  return once(
    desc.name,
    (name) => new gql.GraphQLEnumType({ name, values: Object.fromEntries(values) }),
  );
}

function rowsOf(
  name: string,
  fields: Record<string, gql.GraphQLOutputType>,
): { type: gql.GraphQLOutputType } {
  const configs = Object.entries(fields).map(([field, type]) => [field, { type }] as const);
  const row = new gql.GraphQLObjectType({ name, fields: Object.fromEntries(configs) });
  return { type: required(new gql.GraphQLList(required(row))) };
}

const TEXT = required(gql.GraphQLString);

/** Rows, where the protocol has columns. */
const SUBGRAPH = new gql.GraphQLObjectType({
  name: "Subgraph",
  fields: {
    vertices: rowsOf("SubgraphVertex", {
      key: TEXT,
      value: ValueScalar,
      depth: required(gql.GraphQLInt),
    }),
    edges: rowsOf("SubgraphEdge", {
      tail: TEXT,
      head: TEXT,
      label: TEXT,
      weight: required(gql.GraphQLFloat),
    }),
  },
});
