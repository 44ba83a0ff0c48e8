// Each root field is one RPC, under its name with a small first letter.
import type { DescMethod } from "@bufbuild/protobuf";
import { invalid } from "@lantern/core/internal/api";
import { api, GraphService } from "@lantern/core/proto";
import * as gql from "graphql";
import { isGraphik, toRequest } from "./convert.js";
import type { Operation } from "./operation.js";
import { inputFields, inputType, outputType } from "./types.js";

type Field = gql.GraphQLFieldConfig<unknown, Operation, Record<string, unknown>>;

const MUTATIONS = /^(Create|Put|Edit|Del|Set|Broadcast|SearchAndConnect)/;
const GRAPH_QUERIES = [
  ...["getVertex", "getVertices", "scanVertices", "getEdge", "listEdges", "scanEdges", "getDegree"],
  ...[
    "illuminate",
    "recommend",
    "findSimilar",
    "findCommunity",
    "listTop",
    "findPaths",
    "findCycles",
  ],
  ...["listHalfLives", "getStats"],
];

const unary = api.DatabaseService.methods.filter(({ methodKind }) => methodKind === "unary");
const queries = [
  ...unary.filter(({ name }) => !MUTATIONS.test(name)),
  api.RaftService.method.clusterState,
  ...GraphService.methods.filter(({ localName }) => GRAPH_QUERIES.includes(localName)),
];

export const SCHEMA: gql.GraphQLSchema = new gql.GraphQLSchema({
  query: root("Query", queries),
  mutation: root(
    "Mutation",
    unary.filter(({ name }) => MUTATIONS.test(name)),
  ),
  subscription: root("Subscription", [api.DatabaseService.method.stream]),
});

function root(name: string, methods: DescMethod[]): gql.GraphQLObjectType {
  const fields = methods.map((method) => [method.localName, fieldOf(method)] as const);
  return new gql.GraphQLObjectType({ name, fields: Object.fromEntries(fields) });
}

function fieldOf(method: DescMethod): Field {
  const output = outputType(method.output);
  const type = method.output.name === "Empty" ? output : new gql.GraphQLNonNull(output);
  const { args, inputOf } = argumentsOf(method);
  const requestOf = (given: Record<string, unknown>) => (): object =>
    toRequest(method.input, inputOf(given));
  if (method.methodKind === "unary") {
    return {
      type,
      args,
      resolve: (_, given, operation, info) => operation.call(method, requestOf(given), info),
    };
  }
  return {
    ...{ type, args, resolve: (message) => message },
    subscribe: (_, given, operation, info) => operation.stream(method, requestOf(given), info),
  };
}

interface Arguments {
  args: gql.GraphQLFieldConfigArgumentMap;
  inputOf: (given: Record<string, unknown>) => Record<string, unknown>;
}

/** Graphik's fields take their whole request as one argument, and the graph's take its fields. */
function argumentsOf({ name, input }: DescMethod): Arguments {
  const isEmpty = input.name === "Empty";
  if (!isGraphik(input) && !isEmpty) return { args: inputFields(input), inputOf: (given) => given };
  const type = inputType(input);
  // Graphik's own samples give traverse an `input`, and its schema a `where`.
  const names =
    name === "Traverse" ? ["where", "input"] : [MUTATIONS.test(name) ? "input" : "where"];
  const isOptional = isEmpty || name.startsWith("Put") || names.length > 1;
  return {
    args: Object.fromEntries(
      names.map((each) => [each, { type: isOptional ? type : new gql.GraphQLNonNull(type) }]),
    ),
    inputOf({ where, input }) {
      if (where && input) throw invalid("give where or input, not both");
      return (where ?? input ?? {}) as Record<string, unknown>;
    },
  };
}
